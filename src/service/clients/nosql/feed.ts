import { setTimeout as sleep } from 'node:timers/promises';

import * as z from 'zod';

import { GesturesError } from '../../../core/errors';
import { keyPathSegments } from '../../../core/items';
import { isJsonObject, propertyOf, type IJsonObject, type JsonValue } from '../../../core/json';
import type { IChange, IChangeOptions, IChangePage, IFeedPosition } from '../client';
import { requestDocuments, type IDocumentsReply } from './documents';
import { rangeHeaders, retryingSplits, sliceAlong, type IContainerAccess } from './pagers';
import { RequestScope } from './transport';

const MOST_STALLS = 20;
const LATEST_VERSIONS = { 'A-IM': 'Incremental Feed' };
const ALL_VERSIONS = {
  'A-IM': 'Full-Fidelity Feed',
  'x-ms-cosmos-changefeed-wire-format-version': '2021-09-15'
};

const item = z.custom<IJsonObject>(isJsonObject);

const version = z.object({
  current: item.optional(),
  previous: item.optional(),
  metadata: z.looseObject({
    operationType: z.enum(['create', 'replace', 'delete']),
    lsn: z.number(),
    id: z.string().optional(),
    partitionKey: item.optional()
  })
});

/** One page of the change feed, from the first physical partition that lies in `from`. */
export function readChanges(
  access: IContainerAccess,
  keyPaths: readonly string[],
  from: IFeedPosition,
  { allVersions, pageSize, signal }: IChangeOptions
): Promise<IChangePage> {
  const scope = new RequestScope();
  return access.use(container =>
    retryingSplits(async refresh => {
      const [first, ...others] = sliceAlong(await access.keyRanges({ refresh }), from);
      if (!first) {
        throw new GesturesError('invalid', "The feed's position does not lie in this container.");
      }
      const { result, headers } = await scope.run(signal, () =>
        firstFullPage(from, start =>
          requestDocuments(container, {
            maxItemCount: pageSize,
            initialHeaders: {
              ...(allVersions ? ALL_VERSIONS : LATEST_VERSIONS),
              ...rangeHeaders(first.range, first.slice),
              ...startHeaders(start)
            }
          })
        )
      );
      const records = scope.restore(result ?? []).filter(isJsonObject);
      return {
        changes: records.map(record =>
          allVersions ? toVersion(record, keyPaths) : { item: record, lsn: Number(record._lsn) }
        ),
        position: { ...first.slice, after: lsnOf(headers?.etag) },
        unread: others.map(({ slice }) => ({ ...from, ...slice })),
        containerId: z.string().optional().parse(headers?.['x-ms-content-path']),
        requestCharge: scope.takeCharge()
      };
    })
  );
}

/** Only 304 means that there is nothing new: a page can be empty while more remain. */
async function firstFullPage(
  from: IFeedPosition,
  request: (start: IFeedPosition) => Promise<IDocumentsReply>
): Promise<IDocumentsReply> {
  for (let start = from, stalls = 0; stalls < MOST_STALLS;) {
    const reply = await request(start);
    if (reply.code === 304 || reply.result?.length) {
      return reply;
    }
    const after = reply.headers?.etag === undefined ? start.after : lsnOf(reply.headers.etag);
    stalls = after === start.after ? stalls + 1 : 0;
    await sleep(stalls * 10);
    start = { ...start, after };
  }
  throw noFeed();
}

function startHeaders({ after, since }: IFeedPosition): Record<string, string> {
  if (after !== undefined) {
    return { 'If-None-Match': after === 'now' ? '*' : `"${after}"` };
  }
  return since === undefined ? {} : { 'If-Modified-Since': new Date(since).toUTCString() };
}

function lsnOf(etag: unknown): number {
  const lsn = typeof etag === 'string' ? /^"?(\d+)"?$/.exec(etag)?.[1] : undefined;
  if (lsn === undefined) {
    throw noFeed();
  }
  return Number(lsn);
}

function noFeed(): GesturesError {
  return new GesturesError('invalid', 'The account has no working change feed.');
}

function toVersion(record: IJsonObject, keyPaths: readonly string[]): IChange {
  const { current = {}, previous, metadata } = version.parse(record);
  const { operationType, lsn, id, partitionKey = {} } = metadata;
  const isDelete = operationType === 'delete';
  return {
    item: isDelete ? { ...previous, ...keyOf(partitionKey, keyPaths), ...(id && { id }) } : current,
    lsn,
    isDelete,
    metadata: record.metadata as IJsonObject,
    previous
  };
}

/** A delete lists its key's values under their paths. This puts them where an item has them. */
function keyOf(values: IJsonObject, keyPaths: readonly string[]): IJsonObject {
  const inOrder = Object.values(values);
  return keyPaths.map(keyPathSegments).reduce<IJsonObject>((key, segments, level) => {
    const named = propertyOf(values, segments.join('/'));
    const value =
      named === undefined && inOrder.length === keyPaths.length ? inOrder[level] : named;
    // An absent key is spelt as an empty object.
    return value === undefined || isJsonObject(value) ? key : withValue(key, segments, value);
  }, {});
}

function withValue(parent: IJsonObject, path: readonly string[], value: JsonValue): IJsonObject {
  const [name = '', ...rest] = path;
  const child = propertyOf(parent, name);
  return {
    ...parent,
    [name]: rest.length === 0 ? value : withValue(isJsonObject(child) ? child : {}, rest, value)
  };
}
