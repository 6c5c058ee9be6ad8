// Spark's rows as the operations of a write strategy.
import { GesturesError } from '../../core/errors';
import { keyPathSegments } from '../../core/items';
import {
  isJsonObject,
  parseJson,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/json';
import { RAW_BODY } from '../../core/spark/infer';
import { propertyName, type IStruct } from '../../core/spark/types';
import { itemWriter } from '../../core/spark/writing';
import { countOf, quoted } from '../../core/text';
import type { WriteOperation } from '../clients/client';
import { patcher } from './patches';
import { warning, type IUse } from './use';
import { NOT_WRITTEN, checkColumns, isRaw } from './writecolumns';

const STRATEGY = 'spark.cosmos.write.strategy';
const FAILURES_NAMED = 5;

export const SAVE_MODES = ['Append', 'Overwrite', 'ErrorIfExists', 'Ignore'] as const;
type SaveMode = (typeof SAVE_MODES)[number];

/** The statuses by which each strategy skips a row rather than fails. */
const SKIPPED: Record<string, readonly number[]> = {
  ItemAppend: [409],
  ItemDelete: [404],
  ItemDeleteIfNotModified: [404, 412],
  ItemOverwriteIfNotModified: [404, 409, 412],
  ItemPatch: [412],
  ItemPatchIfExists: [404, 412]
};

/** A write whose options and columns are sound. Making one throws if they are not. */
export class Write {
  constructor(
    private readonly _use: IUse,
    schema: IStruct,
    mode: SaveMode,
    keyPaths: readonly string[]
  ) {
    const { options, warnings } = _use;
    this._strategy = strategyOf(_use, mode);
    warnings.push(...checkColumns(schema, this._strategy, keyPaths).map(warning));
    const toItem = itemWriter(schema, options, keyPaths.map(keyPathSegments));
    this._toItem = isRaw(schema) ? row => parseRaw(toItem(row)) : toItem;
    if (this._strategy.startsWith('ItemPatch')) {
      if (isRaw(schema)) {
        throw new GesturesError('invalid', `A patch needs columns, not ${RAW_BODY}.`);
      }
      const columns = schema.fields.map(propertyName).filter(name => !NOT_WRITTEN.includes(name));
      this._patch = patcher(columns, options, keyPaths);
    }
  }

  /** Whether sending rows twice does the same as once. A patch can add or increment. */
  get repeatable(): boolean {
    return !this._patch;
  }

  /** Throws, naming rows and causes, if any row fails. */
  async send(rows: readonly JsonValue[], signal: AbortSignal): Promise<void> {
    const failures: string[] = [];
    const fail = ({ id }: IJsonObject, cause: string): void => {
      const name = typeof id === 'string' ? `The row with the id ${quoted(id)}` : 'A row';
      failures.push(`${name} failed: ${cause}.`);
    };
    const operations = rows.flatMap(row => {
      const item = this._toItem(row);
      const operation = Object.hasOwn(item, RAW_BODY)
        ? `its ${RAW_BODY} is not a JSON object`
        : this._operation(item);
      if (typeof operation === 'string') {
        fail(item, operation);
        return [];
      }
      return operation ?? [];
    });
    const { client, container } = this._use;
    for (const { index, status, cause } of (await client.write(container, operations, signal))
      .failures) {
      if (!SKIPPED[this._strategy]?.includes(status)) {
        fail(operations[index]?.item ?? {}, cause);
      }
    }
    if (failures.length > 0) {
      const unnamed = failures.length - FAILURES_NAMED;
      const lines = [
        `The write to ${quoted(container)} stopped.`,
        ...failures.slice(0, FAILURES_NAMED),
        ...(unnamed > 0 ? [`${countOf(unnamed, 'more row')} failed too.`] : [])
      ];
      throw new GesturesError('invalid', lines.join('\n'));
    }
  }

  /** A row's operation, or why it cannot have one, or nothing if it has nothing to do. */
  private _operation(row: IJsonObject): WriteOperation | string | undefined {
    const ifMatch = typeof row._etag === 'string' ? row._etag : undefined;
    const item = toStored(row);
    switch (this._strategy) {
      case 'ItemOverwrite':
        return { kind: 'upsert', item };
      case 'ItemAppend':
        return { kind: 'create', item };
      case 'ItemDelete':
        return { kind: 'delete', item };
      case 'ItemDeleteIfNotModified':
        return ifMatch === undefined ? 'its _etag is null' : { kind: 'delete', item, ifMatch };
      case 'ItemOverwriteIfNotModified':
        return { kind: ifMatch === undefined ? 'create' : 'replace', item, ifMatch };
    }
    const steps = this._patch?.(item) ?? [];
    const condition = this._use.options.get('spark.cosmos.write.patch.filter');
    if (typeof steps === 'string') {
      return steps;
    }
    return steps.length > 0 ? { kind: 'patch', item, steps, condition } : undefined;
  }

  private readonly _strategy: string;
  private readonly _toItem: (row: JsonValue) => IJsonObject;
  private readonly _patch?: ReturnType<typeof patcher>;
}

function strategyOf({ options, warnings }: IUse, mode: SaveMode): string {
  if (mode === 'ErrorIfExists' || mode === 'Ignore') {
    const used = mode === 'Ignore' ? 'the save mode "ignore"' : "Spark's default save mode";
    throw new GesturesError(
      'invalid',
      `cosmos.oltp cannot write in ${used}. Add .mode("append"); ${STRATEGY} says what happens to items that exist.`
    );
  }
  if (mode === 'Overwrite' && !options.has('spark.cosmos.write.upsertEnabled')) {
    warnings.push(
      warning('Overwriting upserts the rows and deletes nothing. Spark 3 clusters need "append".')
    );
  }
  const onlyCreates =
    mode === 'Append' && options.get('spark.cosmos.write.upsertEnabled') === 'false';
  return onlyCreates ? 'ItemAppend' : (options.get(STRATEGY) ?? '');
}

/** The item in a raw row. A row that holds none keeps its column, which marks it as failed. */
function parseRaw(row: IJsonObject): IJsonObject {
  const text = row[RAW_BODY];
  try {
    const item = typeof text === 'string' ? parseJson(text) : null;
    if (isJsonObject(item)) {
      return item;
    }
  } catch {
    // Reported below, with the row's id.
  }
  return { id: row.id ?? null, [RAW_BODY]: null };
}

function toStored(row: IJsonObject): IJsonObject {
  // The account refuses a null time to live.
  const entries = Object.entries(row).filter(
    ([name, value]) => !NOT_WRITTEN.includes(name) && !(name === 'ttl' && value === null)
  );
  const item = Object.fromEntries(entries);
  const isInteger = typeof item.id === 'bigint' || Number.isInteger(item.id);
  return isInteger ? { ...item, id: stringifyJson(item.id) } : item;
}
