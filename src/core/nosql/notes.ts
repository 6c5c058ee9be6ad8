import { PARTITION_JOB } from '../catalogue/olap';
import { listOf } from '../common/text';
import type { IGestureRequest } from '../gestures/request';
import { readsAllVersions } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import { TARGETS, hasConnectorTables } from '../targets';

const WRITE_VERBS: Record<string, string> = {
  ItemOverwrite: 'Upserts each row',
  ItemOverwriteIfNotModified: 'Upserts each row whose _etag is current',
  ItemAppend: 'Adds the rows that are new',
  ItemDelete: "Deletes each row's item",
  ItemDeleteIfNotModified: "Deletes each row's item if its _etag is current",
  ItemPatch: "Patches each row's item",
  ItemPatchIfExists: "Patches each row's item if it exists",
  ItemBulkUpdate: 'Merges each row into its item'
};

/** Whether the table gesture must make a temporary view, where there is no catalog to turn to. */
export function isViewForTable(request: IGestureRequest): boolean {
  return (
    !request.store &&
    TARGETS[request.target].dialect !== 'connector' &&
    !hasConnectorTables(request)
  );
}

/** The comment above a cell: what it does to the container, and what that costs. */
export function noteFor(request: IGestureRequest): string {
  switch (request.gesture) {
    case 'load':
      return request.store
        ? storeNote(request)
        : 'Reads the live container, so each action costs RU.';
    case 'table':
      return request.store
        ? 'Each query reads the newest analytical store, for no RU. Dropping this deletes no data.'
        : isViewForTable(request)
          ? 'Each query reads the live container and costs RU. A view for this session, since Spark 3 cannot read such a table.'
          : 'Each query reads the live container and costs RU. Dropping this deletes no items.';
    case 'read-stream':
      return readsAllVersions(new OptionSet(request.options ?? {}))
        ? 'Follows every change, which costs RU while a stream runs. Each item is JSON in _rawBody: parse it with from_json.'
        : 'Follows the change feed, which costs RU while a stream runs on it.';
    default:
      return writeNote(request);
  }
}

function storeNote({ options = {} }: IGestureRequest): string {
  const chosen = new OptionSet(options);
  if (chosen.isTrue(PARTITION_JOB)) {
    return 'Partitions the analytical store, for no RU, so that filters on the keys read less.';
  }
  return chosen.has('spark.cosmos.timetravel.timestampAsOf')
    ? 'Reads the analytical store as it was then, for no RU.'
    : 'Reads the analytical store as it is now, for no RU. Run this again for newer data.';
}

function writeNote({ options = {}, container }: IGestureRequest): string {
  const chosen = new OptionSet(options);
  const verb =
    chosen.get('spark.cosmos.write.upsertEnabled') === 'false'
      ? 'Inserts each row'
      : WRITE_VERBS[chosen.get('spark.cosmos.write.strategy') ?? ''];
  const paths = container.partitionKey?.filter(path => path !== '/id');
  const identity = paths ? listOf(['id', ...paths], 'and') : 'id and partition key';
  return `${verb ?? 'Writes each row'}, matching by ${identity}.`;
}
