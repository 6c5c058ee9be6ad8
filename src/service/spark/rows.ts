import { GesturesError } from '../../core/common/errors';
import {
  jsonTypeOf,
  parseJson,
  propertyOf,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { quoted } from '../../core/common/text';
import { typeAt, typeName, type IStruct, type SparkType } from '../../core/schema/sparktypes';
import { NEED_NO_COLUMN, uncoveredFinder } from '../../core/spark/coverage';
import { misfitDifference, timeDifference } from '../../core/spark/differences';
import { RAW_BODY, asItem } from '../../core/spark/infer';
import { mixedPaths } from '../../core/spark/mixed';
import { rowReader } from '../../core/spark/reading';
import { timeCodec, type ITimeCodec, type TimeUnit } from '../../core/spark/times';
import type { IChange } from '../clients/client';
import type { ISparkCall } from './call';

const SAMPLING_SIZE = 'spark.cosmos.read.inferSchema.samplingSize';

const NO_COLUMN = 'no-column';

export const USE_RAW_JSON = `To keep items exactly, load them with spark.cosmos.read.inferSchema.enabled = false and write their ${RAW_BODY}.`;

export function isStrict({ options }: ISparkCall): boolean {
  return options.get('spark.cosmos.read.schemaConversionMode') === 'Strict';
}

/** Items as rows. A value that does not fit its column is an error or a warning, never silent. */
export function toRows(
  call: ISparkCall,
  schema: IStruct,
  results: readonly JsonValue[]
): JsonValue[] {
  const items = results.map(asItem);
  const wantsRaw = schema.fields.some(({ name }) => name === RAW_BODY);
  checkCoverage(call, schema, items);
  return convert(
    call,
    schema,
    items.map(item => (wantsRaw ? { ...item, [RAW_BODY]: stringifyJson(item) } : item))
  );
}

/** The only properties that a reader of unparsed pages may skip, unless it may skip any. */
export function skippable(schema: IStruct): readonly string[] | undefined {
  return coveringColumns(schema) && NEED_NO_COLUMN;
}

/** The rows of a page that its reader could not take, and whether it may now skip any property. */
export function pageToRows(
  call: ISparkCall,
  schema: IStruct,
  page: string
): { rows: JsonValue[]; skipsAny: boolean } {
  let items: JsonValue;
  try {
    items = propertyOf(parseJson(page), 'Documents') ?? [];
  } catch {
    items = null;
  }
  if (!Array.isArray(items)) {
    throw new GesturesError('unreachable', 'The account answered with something other than items.');
  }
  const rows = toRows(call, schema, items);
  return { rows, skipsAny: call.warnings.some(({ topic }) => topic === NO_COLUMN) };
}

export function changesToRows(
  call: ISparkCall,
  schema: IStruct,
  changes: readonly IChange[]
): JsonValue[] {
  const wantsRaw = schema.fields.some(({ name }) => name === RAW_BODY);
  checkCoverage(
    call,
    schema,
    changes.map(({ item }) => item)
  );
  // Microsoft's connector gives -1 for a number that a change lacks, and {} for a deleted item.
  const absent = (name: string): number | null => (typeAt(schema, [name]) === 'long' ? -1 : null);
  const toColumns = ({ item, lsn, isDelete, metadata, previous }: IChange): IJsonObject => ({
    ...(metadata && { metadata, previous: previous ?? null, _ts: absent('_ts') }),
    ...item,
    // Beside the raw item these two names are the change's, even if the item has them too.
    ...(metadata && wantsRaw && { metadata, previous: previous ?? null }),
    ...(metadata && {
      operationType: metadata.operationType ?? null,
      crts: metadata.crts ?? absent('crts'),
      previousImageLSN: metadata.previousImageLSN ?? absent('previousImageLSN')
    }),
    _lsn: lsn,
    ...(wantsRaw && { [RAW_BODY]: isDelete ? '{}' : stringifyJson(item) })
  });
  return convert(call, schema, changes.map(toColumns), ['metadata', 'previous']);
}

function convert(
  call: ISparkCall,
  schema: IStruct,
  items: readonly IJsonObject[],
  notTheItems: readonly string[] = []
): JsonValue[] {
  const times = timeCodec(call.options);
  const warned = new Set<string>();
  const mixed = mixedPaths(schema);
  let id: JsonValue | undefined;
  const warn = (topic: string, message: () => string): void => {
    if (!warned.has(topic)) {
      warned.add(topic);
      call.warnings.push({ topic, message: `In ${itemName(id)}, ${message()}` });
    }
  };
  const read = rowReader(schema, {
    times,
    onMisfit: (path, type, value) => {
      const misfit = `the ${jsonTypeOf(value)} at ${path} does not fit the column's type, ${typeName(type)}.`;
      const advice = (): string => misfitAdvice(path, type, value, times);
      if (isStrict(call)) {
        throw new GesturesError('invalid', `In ${itemName(id)}, ${misfit} ${advice()}`);
      }
      const outcome = 'Such values are read as null, and written back as null.';
      warn(`misfit:${path}`, () =>
        [misfit, outcome, misfitDifference(value, type), advice()].filter(Boolean).join(' ')
      );
    },
    onJsonText: (path, value) => {
      // A write restores what the sample showed to be mixed.
      if (!mixed.has(path) && !notTheItems.includes(path)) {
        warn(
          `text:${path}`,
          () =>
            `the ${jsonTypeOf(value)} at ${path} is read as its JSON, since the column is a string. Written back, it is text, unless it is the partition key. ${USE_RAW_JSON}`
        );
      }
    },
    onTime: (path, type, value) => {
      const unit = times.otherUnit(value, type);
      const difference = timeDifference(value, type, times);
      if (unit) {
        warn(
          `unit:${path}`,
          () => `the time at ${path} is probably read wrongly. ${unitAdvice(path, unit)}`
        );
      } else if (difference) {
        warn(`time:${path}`, () => `the time at ${path} is ${stringifyJson(value)}. ${difference}`);
      }
    }
  });
  return items.map(item => {
    id = item.id;
    return read(item);
  });
}

function misfitAdvice(path: string, type: SparkType, value: JsonValue, times: ITimeCodec): string {
  const unit = type === 'date' && times.otherUnit(value, type);
  if (unit) {
    return unitAdvice(path, unit);
  }
  const mayBeInferred = /^(long|double|boolean|struct|array|map|decimal\(38,0\))$/;
  const sample = mayBeInferred.test(typeName(type))
    ? `, or raise ${SAMPLING_SIZE} if the columns are inferred`
    : '';
  return `To keep such values, read ${path} as text (the type string) and cast it${sample}.`;
}

function unitAdvice(path: string, unit: TimeUnit): string {
  const wayOut =
    unit === 'milliseconds'
      ? 'set spark.cosmos.serialization.dateTimeConversionMode to AlwaysEpochMilliseconds'
      : `read ${path} as a long and use ${unit === 'seconds' ? 'timestamp_seconds' : 'timestamp_micros'}`;
  return `Its values look like ${unit} since 1970. To read them so, ${wayOut}.`;
}

/** The columns that are meant to hold every property, if there are such. */
function coveringColumns({ whole }: IStruct): IStruct | undefined {
  return whole?.fields.some(({ name }) => name === RAW_BODY) ? undefined : whole;
}

/** Warn of the first property that has no column. */
function checkCoverage(
  { warnings }: ISparkCall,
  schema: IStruct,
  items: readonly JsonValue[]
): void {
  const whole = coveringColumns(schema);
  if (!whole) {
    return;
  }
  const find = uncoveredFinder(whole);
  for (const item of items) {
    const path = find(item);
    if (path !== undefined) {
      const message = `Some items have properties with no column, such as ${path} in ${itemName(propertyOf(item, 'id'))}. Writing the rows back drops them, unless the strategy is ItemPatch or ItemBulkUpdate and they are not nested. To get their columns, raise ${SAMPLING_SIZE} or name them in a schema.`;
      warnings.push({ topic: NO_COLUMN, message });
      return;
    }
  }
}

function itemName(id: JsonValue | undefined): string {
  return typeof id === 'string' ? `the item ${quoted(id)}` : 'an item';
}
