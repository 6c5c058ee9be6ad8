// Spark's rows as the operations of a write strategy.
import { parseUpdateColumns, type IUpdateColumn } from '../../core/catalogue/patchcolumns';
import { GesturesError } from '../../core/common/errors';
import { idProblem, keyPathSegments } from '../../core/common/itemrules';
import {
  isJsonObject,
  parseJson,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { countOf, quoted } from '../../core/common/text';
import type { OptionSet } from '../../core/options/optionset';
import { propertyName, type IStruct } from '../../core/schema/sparktypes';
import { RAW_BODY } from '../../core/spark/infer';
import { itemWriter } from '../../core/spark/writing';
import type { WriteOperation } from '../clients/client';
import { BulkUpdate } from './bulkupdate';
import type { ISparkCall } from './call';
import { ID_WARNING, needsIds, withIdColumn, withIds } from './madeids';
import { checkRules, patchAdvice, patchRules, patcher } from './patches';
import { WriteBack } from './writeback';
import { NOT_WRITTEN, checkColumns, rawColumn, withoutSystemProperties } from './writecolumns';

const STRATEGY = 'spark.cosmos.write.strategy';
const UPDATE_RULES = 'spark.cosmos.write.bulkUpdate.columnConfigs';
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

/** Some of a write's rows. */
export interface IRows {
  readonly rows: readonly JsonValue[];
  /** The same for all rows of one DataFrame or micro-batch. */
  readonly batch: string;
  /** Where in the batch the first of these rows stands. */
  readonly place: string;
  /** Only find each row's item, and write nothing. */
  readonly dryRun?: boolean;
}

/** A write whose options and columns are sound. Making one throws if they are not. */
export class Write {
  constructor(
    private readonly _call: ISparkCall,
    given: IStruct,
    mode: SaveMode,
    keyPaths: readonly string[]
  ) {
    const { options } = _call;
    this._makesIds = needsIds(given, options);
    const schema = this._makesIds ? withIdColumn(given) : given;
    const keys = keyPaths.map(keyPathSegments);
    const columns = schema.fields.map(propertyName).filter(name => !NOT_WRITTEN.includes(name));
    this._strategy = strategyOf(options, mode);
    this.warnings = [
      ...checkMode(options, mode),
      ...(this._makesIds ? [ID_WARNING] : []),
      ...checkColumns(schema, this._strategy, keyPaths)
    ];
    this._raw = rawColumn(schema);
    this._toItem = itemWriter(schema, options, keys);
    let rules: readonly IUpdateColumn[] = [];
    if (this._strategy.startsWith('ItemPatch')) {
      if (this._raw) {
        throw new GesturesError(
          'invalid',
          `A patch needs columns, not ${this._raw}. The strategy ItemBulkUpdate takes both.`
        );
      }
      rules = patchRules(options);
      this._patch = patcher(columns, _call, keyPaths);
    } else if (this._strategy === 'ItemBulkUpdate') {
      rules = parseUpdateColumns(options.get(UPDATE_RULES) ?? '') ?? [];
      checkRules(UPDATE_RULES, this._raw ? [] : rules, columns);
      this._bulkUpdate = new BulkUpdate(_call, rules, keys);
    }
    const isStored = (column: string): boolean =>
      !this._strategy.startsWith('ItemDelete') &&
      !rules.some(rule => rule.column === column && rule.rawJson);
    this._writeBack = this._raw ? undefined : new WriteBack(_call, schema, keys, isStored);
  }

  /** What may surprise in the options and the columns. */
  readonly warnings: readonly string[];

  /** Whether sending rows twice does the same as once. A patch can add or increment. */
  get repeatable(): boolean {
    return !this._patch;
  }

  /** Whether it stores whole items, and so drops the properties that have no column. */
  get replacesItems(): boolean {
    return this._strategy.startsWith('ItemOverwrite');
  }

  /** Whether a row may well be refused for its key, which a dry run finds before any is written. */
  async needsDryRun(sources: readonly string[], signal: AbortSignal): Promise<boolean> {
    const isFromHere = sources.includes(this._call.container);
    return (await this._writeBack?.mayRefuse(isFromHere, signal)) ?? false;
  }

  /** Throws, naming rows and causes, if any row fails. */
  async send({ rows, batch, place, dryRun }: IRows, signal: AbortSignal): Promise<void> {
    const failures: string[] = [];
    const advice = new Set<string>();
    const fail = ({ id }: IJsonObject, cause: string): void => {
      const name = typeof id === 'string' ? `The row with the id ${quoted(id)}` : 'A row';
      failures.push(`${name} failed: ${cause}.`);
    };
    const identified = this._makesIds ? withIds(rows, `${batch} ${place}`) : rows;
    const given = identified.flatMap((row): IJsonObject[] => {
      const columns = this._toItem(row);
      const item = this._raw ? parseRaw(columns, this._raw) : columns;
      if (!item) {
        fail(columns, `its ${this._raw ?? ''} is not a JSON object`);
      }
      return item ? [withTextId(item)] : [];
    });
    const items = (await this._writeBack?.restore(given, batch, signal)) ?? given;
    if (dryRun) {
      return;
    }
    const { client, container } = this._call;
    if (this._bulkUpdate) {
      await this._bulkUpdate.send(items.map(withoutSystemProperties), fail, signal);
    } else {
      const operations = items.flatMap(item => {
        const operation = this._operation(item);
        if (typeof operation === 'string') {
          fail(item, operation);
          return [];
        }
        return operation ?? [];
      });
      const result = await client.write(container, operations, signal);
      for (const { index, status, cause } of result.failures) {
        const operation = operations[index];
        if (!SKIPPED[this._strategy]?.includes(status)) {
          fail(operation?.item ?? {}, cause);
        }
        if (status === 400 && operation?.kind === 'patch' && !idProblem(operation.item.id)) {
          patchAdvice(operation.steps).forEach(line => advice.add(line));
        }
      }
    }
    if (failures.length > 0) {
      const unnamed = failures.length - FAILURES_NAMED;
      const lines = [
        `The write to ${quoted(container)} stopped.`,
        ...failures.slice(0, FAILURES_NAMED),
        ...(unnamed > 0 ? [`${countOf(unnamed, 'more row')} failed too.`] : []),
        ...advice
      ];
      throw new GesturesError('invalid', lines.join('\n'));
    }
  }

  /** A row's operation, or why it cannot have one, or nothing if it has nothing to do. */
  private _operation(row: IJsonObject): WriteOperation | string | undefined {
    const ifMatch = typeof row._etag === 'string' ? row._etag : undefined;
    const item = withoutSystemProperties(row);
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
    const condition = this._call.options.get('spark.cosmos.write.patch.filter');
    if (typeof steps === 'string') {
      return steps;
    }
    return steps.length > 0 ? { kind: 'patch', item, steps, condition } : undefined;
  }

  private readonly _strategy: string;
  private readonly _makesIds: boolean;
  private readonly _toItem: (row: JsonValue) => IJsonObject;
  private readonly _raw?: string;
  private readonly _patch?: ReturnType<typeof patcher>;
  private readonly _bulkUpdate?: BulkUpdate;
  private readonly _writeBack?: WriteBack;
}

function strategyOf(options: OptionSet, mode: SaveMode): string {
  if (mode === 'ErrorIfExists' || mode === 'Ignore') {
    const used = mode === 'Ignore' ? 'the save mode "ignore"' : "Spark's default save mode";
    throw new GesturesError(
      'invalid',
      `cosmos.oltp cannot write in ${used}. Add .mode("append"); ${STRATEGY} says what happens to items that exist.`
    );
  }
  const onlyCreates =
    mode === 'Append' && options.get('spark.cosmos.write.upsertEnabled') === 'false';
  return onlyCreates ? 'ItemAppend' : (options.get(STRATEGY) ?? '');
}

function checkMode(options: OptionSet, mode: SaveMode): string[] {
  return mode === 'Overwrite' && !options.has('spark.cosmos.write.upsertEnabled')
    ? ['Overwriting upserts the rows and deletes nothing. Spark 3 clusters need "append".']
    : [];
}

/** The item in a raw row, if it holds one. */
function parseRaw(row: IJsonObject, column: string): IJsonObject | undefined {
  const text = row[column];
  let item: JsonValue;
  try {
    item = typeof text === 'string' ? parseJson(text) : null;
  } catch {
    return undefined;
  }
  if (!isJsonObject(item)) {
    return undefined;
  }
  return column === RAW_BODY
    ? item
    : { ...item, _origin_etag: item._etag ?? null, _origin_ts: item._ts ?? null };
}

function withTextId(item: IJsonObject): IJsonObject {
  const isInteger = typeof item.id === 'bigint' || Number.isInteger(item.id);
  return isInteger ? { ...item, id: stringifyJson(item.id) } : item;
}
