import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { keyPathSegments } from '../../core/common/itemrules';
import { isJsonObject, propertyOf, type IJsonObject, type JsonValue } from '../../core/common/json';
import type { IChange, IChangeOptions, IChangePage, IFeedPosition } from '../clients/client';
import { Retries } from '../clients/retries';
import { replicaBehind } from './attempts';
import type { IContainerAccess } from './container';
import { requestDocuments, type IDocumentsReply } from './documents';
import { sliceAlong } from './keyranges';
import { RequestScope } from './scope';
import { SESSION_HEADER } from './session';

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
  from: IFeedPosition,
  { allVersions, pageSize, reach = 0, holdSession, signal }: IChangeOptions
): Promise<IChangePage> {
  const scope = new RequestScope(access);
  return access.call(container =>
    access.ranges.follow(signal, async ranges => {
      const [first, ...others] = sliceAlong(ranges, from);
      const request = (start: IFeedPosition): Promise<IDocumentsReply> =>
        requestDocuments(container, access, first, {
          maxItemCount: pageSize,
          initialHeaders: {
            ...(allVersions ? ALL_VERSIONS : LATEST_VERSIONS),
            ...startHeaders(start)
          }
        });
      const { result, headers, after } = await scope.run(signal, () =>
        firstTellingPage(from, reach, request, signal)
      );
      if (holdSession) {
        access.session.record(first.range, headers?.[SESSION_HEADER]);
      }
      const records = scope.restore(result ?? []).filter(isJsonObject);
      return {
        changes: records.map(record =>
          allVersions
            ? toVersion(record, access.key.paths)
            : { item: record, lsn: Number(record._lsn) }
        ),
        position: { ...first.slice, after },
        unread: others.map(({ slice }) => ({ ...from, ...slice })),
        containerId: z.string().optional().parse(headers?.['x-ms-content-path']),
        requestCharge: scope.takeCharge()
      };
    })
  );
}

/**
 * A page with changes, or one which shows that there are none. A 200 can be empty while more
 * remain, and a replica that lags answers 304 though it lacks the latest.
 */
async function firstTellingPage(
  from: IFeedPosition,
  reach: number,
  request: (start: IFeedPosition) => Promise<IDocumentsReply>,
  signal?: AbortSignal
): Promise<IDocumentsReply & { after: number }> {
  const retries = new Retries(signal);
  for (let start = from; ;) {
    const reply = await request(start);
    const asked = typeof start.after === 'number' ? start.after : undefined;
    const isEmpty = reply.code !== 304 && !reply.result?.length;
    const etag = reply.headers?.etag;
    // A replica can be behind the position too, which must never move back.
    const after = isEmpty && etag === undefined ? asked : Math.max(lsnOf(etag), asked ?? 0);
    if (after !== undefined && !isEmpty) {
      if (reply.code !== 304 || after >= reach) {
        return { ...reply, after };
      }
      if (!(await retries.waitOut())) {
        throw replicaBehind();
      }
    } else if (after !== undefined && after !== asked) {
      start = { ...start, after };
      retries.progressed();
    } else if (!(await retries.afterFailure())) {
      throw noFeed();
    }
  }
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
    item: isDelete ? withKey({ ...previous, ...(id && { id }) }, partitionKey, keyPaths) : current,
    lsn,
    isDelete,
    metadata: record.metadata as IJsonObject,
    previous
  };
}

/** A delete lists its key's values under their paths. This puts them where an item has them. */
function withKey(
  deleted: IJsonObject,
  values: IJsonObject,
  keyPaths: readonly string[]
): IJsonObject {
  const inOrder = Object.values(values);
  return keyPaths.map(keyPathSegments).reduce<IJsonObject>((key, segments, level) => {
    const named = propertyOf(values, segments.join('/'));
    const value =
      named === undefined && inOrder.length === keyPaths.length ? inOrder[level] : named;
    // An absent key is spelt as an empty object.
    return value === undefined || isJsonObject(value) ? key : withValue(key, segments, value);
  }, deleted);
}

function withValue(parent: IJsonObject, path: readonly string[], value: JsonValue): IJsonObject {
  const [name = '', ...rest] = path;
  const child = propertyOf(parent, name);
  return {
    ...parent,
    [name]: rest.length === 0 ? value : withValue(isJsonObject(child) ? child : {}, rest, value)
  };
}
