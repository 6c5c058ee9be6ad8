import { GesturesError } from '../../core/errors';
import {
  isJsonObject,
  jsonTypeOf,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/json';
import { RAW_BODY } from '../../core/spark/infer';
import { rowReader } from '../../core/spark/reading';
import { timeCodec } from '../../core/spark/times';
import { typeName, type IStruct } from '../../core/spark/types';
import { quoted } from '../../core/text';
import type { IChange } from '../clients/client';
import { notObjects } from './columns';
import type { IUse } from './use';

export function isStrict({ options }: IUse): boolean {
  return options.get('spark.cosmos.read.schemaConversionMode') === 'Strict';
}

/** Items as rows. A value that does not fit its column is an error or a warning, never silent. */
export function toRows(use: IUse, schema: IStruct, items: readonly JsonValue[]): JsonValue[] {
  const wantsRaw = schema.fields.some(({ name }) => name === RAW_BODY);
  return convert(
    use,
    schema,
    items.map(item => {
      if (!isJsonObject(item)) {
        throw notObjects();
      }
      return wantsRaw ? { ...item, [RAW_BODY]: stringifyJson(item) } : item;
    })
  );
}

export function changesToRows(
  use: IUse,
  schema: IStruct,
  changes: readonly IChange[]
): JsonValue[] {
  const wantsRaw = schema.fields.some(({ name }) => name === RAW_BODY);
  return convert(
    use,
    schema,
    changes.map(({ item, lsn, isDelete, metadata, previous }) => ({
      // An item's own property of one of these two names comes first.
      ...(metadata && { metadata, previous: previous ?? null }),
      ...item,
      ...(metadata && {
        operationType: metadata.operationType ?? null,
        crts: metadata.crts ?? null,
        previousImageLSN: metadata.previousImageLSN ?? null
      }),
      _lsn: lsn,
      ...(wantsRaw && { [RAW_BODY]: isDelete ? null : stringifyJson(item) })
    }))
  );
}

function convert(use: IUse, schema: IStruct, items: readonly IJsonObject[]): JsonValue[] {
  const misfits = new Set<string>();
  let id: JsonValue | undefined;
  const read = rowReader(schema, {
    times: timeCodec(use.options),
    onMisfit: (path, type, value) => {
      if (misfits.has(path)) {
        return;
      }
      misfits.add(path);
      const item = typeof id === 'string' ? `the item ${quoted(id)}` : 'an item';
      const misfit = `In ${item}, the ${jsonTypeOf(value)} at ${path} does not fit the column's type, ${typeName(type)}.`;
      if (isStrict(use)) {
        throw new GesturesError('invalid', misfit);
      }
      const advice = 'Such values are read as null. Give a schema or a larger sample to keep them.';
      use.warnings.push({ topic: `misfit:${path}`, message: `${misfit} ${advice}` });
    }
  });
  return items.map(item => {
    id = item.id;
    return read(item);
  });
}
