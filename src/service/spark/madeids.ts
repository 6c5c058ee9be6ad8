// Ids for rows that have none, which Spark 2's connector made and Spark 3's does not.
import { createHash } from 'node:crypto';

import type { JsonValue } from '../../core/common/json';
import type { OptionSet } from '../../core/options/optionset';
import { field, typeAt, type IStruct } from '../../core/schema/sparktypes';
import { rawColumn } from './writecolumns';

export const ID_WARNING =
  'The DataFrame has no column "id", so each row gets a new one, as in Spark 2. A second run adds the rows again, and Spark 3 clusters refuse such a write.';

export function needsIds(schema: IStruct, options: OptionSet): boolean {
  return (
    options.has('spark.cosmos.write.upsertEnabled') &&
    typeAt(schema, ['id']) === undefined &&
    rawColumn(schema) === undefined
  );
}

export function withIdColumn(schema: IStruct): IStruct {
  return { ...schema, fields: [...schema.fields, field('id', 'string')] };
}

/** The ids follow from the seed, so a request or a task that is repeated adds no row twice. */
export function withIds(rows: readonly JsonValue[], seed: string): JsonValue[] {
  return rows.map((row, at) => {
    const hex = createHash('sha256').update(`${seed} ${at}`).digest('hex');
    const id = hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
    return Array.isArray(row) ? [...row, id] : row;
  });
}
