// What `cosmos.olap` reads: one version of a store, as Parquet files and the columns to take.
import path from 'node:path';

import { PARTITION_JOB } from '../../core/catalogue/olap';
import { GesturesError } from '../../core/common/errors';
import { didYouMean, quoted } from '../../core/common/text';
import { parseKeyColumns, parseTime } from '../../core/options/olapvalues';
import type { OptionSet } from '../../core/options/optionset';
import type { IStruct } from '../../core/schema/sparktypes';
import { struct, type IField } from '../../core/schema/storecolumns';
import { withObjectIdsAsStrings } from '../../core/store/bson';
import {
  forbiddenNamesMessage,
  readableColumns,
  restrictTo,
  spacedNamesMessage
} from '../../core/store/readable';
import { columnsOf } from '../../core/store/shaper';
import { normalizeEndpoint } from '../links/connectionstring';
import { SavedLinks } from '../links/savedlinks';
import { warningsAbout, wholeSnapshot } from '../store/reading';
import type { Store } from '../store/store';
import { Stores } from '../store/stores';
import type { ISnapshot } from '../store/table';
import { checkOptions, warning, type SparkRequest } from './call';

const KEYS = 'spark.cosmos.asns.partition.keys';
const AS_OF = 'spark.cosmos.timetravel.timestampAsOf';

interface IStoreLookup {
  readonly links: SavedLinks;
  readonly stores: Stores;
}

/** @param tableSchema The columns that a table was created with. */
export async function describeSnapshot(
  context: IStoreLookup,
  request: SparkRequest,
  tableSchema: IStruct | undefined
): Promise<object> {
  const { options, warnings } = checkOptions(request, 'read');
  if (options.has('spark.cosmos.read.customQuery')) {
    throw invalid('cosmos.olap runs no Cosmos DB query. Filter the DataFrame, or use cosmos.oltp.');
  }
  const store = findStore(context, options);
  const newest = await wholeSnapshot(store);
  if (!newest) {
    const { container, rows, expectedRows = rows } = store.status;
    const waiting = `Waiting for the first copy of ${quoted(container)} into its analytical store.`;
    return { copying: { rows, expectedRows }, warnings: [warning(waiting)] };
  }
  const keys = keyColumnsOf(options, newest);
  if (options.isTrue(PARTITION_JOB)) {
    await store.partition(keys);
  }
  const snapshot = await chooseVersion(store, options, store.table.known ?? newest);
  if (keys.some(key => !snapshot.partitionKeys.includes(key))) {
    const advice = `Load it once with ${PARTITION_JOB} set to true.`;
    warnings.push(warning(`The store is not partitioned by ${keys.join(', ')}. ${advice}`));
  }

  const all = withObjectIdsAsStrings(columnsOf(snapshot.state.schema));
  const isFixed = tableSchema !== undefined && !options.isTrue('spark.cosmos.autoSchemaMerge');
  const { schema, spaced, forbidden } = readableColumns(
    isFixed ? restrictTo(all, tableSchema) : all,
    options
  );
  if (forbidden.length > 0) {
    throw invalid(forbiddenNamesMessage(forbidden.map(({ name }) => name)));
  }
  const notes = [
    ...(spaced.length > 0 ? [spacedNamesMessage(spaced)] : []),
    ...warningsAbout(store, snapshot)
  ];
  return {
    container: store.record.container,
    folder: store.table.folder,
    version: snapshot.version,
    schema,
    keys: struct(snapshot.partitionKeys.flatMap(key => all.fields.filter(isNamed(key)))),
    files: snapshot.files.map(file => ({
      ...file,
      path: path.join(store.table.folder, file.path)
    })),
    warnings: [...warnings, ...notes.map(warning)]
  };
}

/** An endpoint leads to the store of any linked service to that database. */
function findStore({ links, stores }: IStoreLookup, options: OptionSet): Store {
  const container = options.get('spark.cosmos.container') ?? '';
  const named = options.get('spark.synapse.linkedService');
  if (named !== undefined) {
    const own = stores.find({ link: named, container });
    return own ?? stores.get({ link: links.get(named).name, container });
  }
  const endpoint = normalizeEndpoint(options.get('spark.cosmos.accountEndpoint') ?? '');
  const database = options.get('spark.cosmos.database');
  const names = links
    .list()
    .filter(link => link.endpoint === endpoint && link.database === database)
    .map(({ name }) => name);
  const link = names.find(name => stores.find({ link: name, container })) ?? names[0] ?? 'LINK';
  return stores.get({ link, container });
}

function keyColumnsOf(options: OptionSet, snapshot: ISnapshot): string[] {
  const { fields } = columnsOf(snapshot.state.schema);
  const keys = (parseKeyColumns(options.get(KEYS) ?? '') ?? []).map(key => {
    const column = fields.find(isNamed(key));
    if (!column) {
      const guess = didYouMean(
        key,
        fields.map(({ name }) => name)
      );
      throw invalid(`${KEYS} names ${quoted(key)}, which is not a column of the store.${guess}`);
    }
    if (typeof column.type !== 'string') {
      throw invalid(`${KEYS} names ${quoted(key)}, which is not a string, number or boolean.`);
    }
    return column.name;
  });
  return [...new Set(keys)];
}

async function chooseVersion(
  store: Store,
  options: OptionSet,
  newest: ISnapshot
): Promise<ISnapshot> {
  const time = parseTime(options.get(AS_OF) ?? '');
  const snapshot =
    time === undefined || time >= newest.committedAt ? newest : await store.table.asOf(time);
  if (!snapshot?.state.copied) {
    const { container, settings } = store.record;
    throw invalid(
      `The store of ${quoted(container)} has no version from ${options.get(AS_OF) ?? ''} UTC. It reaches back to its first whole copy, and at most ${settings.retentionDays} days.`
    );
  }
  return snapshot;
}

function isNamed(name: string): (column: IField) => boolean {
  return column => column.name.toLowerCase() === name.toLowerCase();
}

function invalid(message: string): GesturesError {
  return new GesturesError('invalid', message);
}
