import { BASE_CHARGE, pageCharge } from '../common/charges';
import { badRequest } from '../common/errors';
import { MAX_PAGE_BYTES } from '../common/limits';
import { WHOLE_CONTAINER } from '../keys/ranges';
import { ChangeLog, RETENTION_DAYS, type IFeedRecord } from '../storage/changelog';
import { listReply, openContainer, type GatewayRequest, type Handler } from './request';
import { requestedScope } from './scope';

/** Serves the change feed. A position is an LSN, sent as an etag. */
export const readChangeFeed: Handler = (request, account) => {
  const container = openContainer(request, account);
  const scope = requestedScope(request, container) ?? WHOLE_CONTAINER;
  const log = new ChangeLog(account.storage, container);
  const head = log.head();
  const position = positionOf(request, head, log.newest());

  let records: Iterable<IFeedRecord>;
  if (wantsAllVersions(request)) {
    if (position === undefined) {
      throw badRequest('The all versions and deletes feed starts from now or from a token only.');
    }
    if (position < container.forgotten) {
      throw badRequest(
        `The change feed's token is older than the retention period of ${RETENTION_DAYS} days.`
      );
    }
    records = log.allVersions(scope, position);
  } else {
    records = log.latestVersions(scope, position ?? 0, startTimeOf(request));
  }

  const { results, bytes, cutAt } = takePage(records, request.page().size);
  const reached = Math.max(cutAt ?? head, position ?? 0);
  const headers = { etag: `"${reached}"`, lsn: head, 'x-ms-content-path': container.rid };
  if (request.conditions.pageShare === 0 && position !== undefined && results.length > 0) {
    const list = { name: 'Documents', rid: container.rid, results: [] };
    return listReply(list, BASE_CHARGE, { ...headers, etag: `"${position}"` });
  }
  return results.length === 0
    ? { status: 304, charge: BASE_CHARGE, headers }
    : listReply({ name: 'Documents', rid: container.rid, results }, pageCharge(bytes), headers);
};

function wantsAllVersions(request: GatewayRequest): boolean {
  const mode = request.header('a-im')?.toLowerCase();
  if (mode !== 'incremental feed' && mode !== 'full-fidelity feed') {
    throw badRequest('The header A-IM must be "Incremental Feed" or "Full-Fidelity Feed".');
  }
  return mode === 'full-fidelity feed';
}

function positionOf(request: GatewayRequest, head: number, newest: number): number | undefined {
  const etag = request.header('if-none-match');
  if (!etag || etag === '*') {
    return etag ? head : undefined;
  }
  const lsn = Number(/^"?(\d+)"?$/.exec(etag)?.[1]);
  if (Number.isNaN(lsn) || lsn > newest) {
    throw badRequest("The change feed's token does not come from this container.");
  }
  return lsn;
}

function startTimeOf(request: GatewayRequest): number {
  const text = request.header('if-modified-since');
  const time = text ? Date.parse(text) : 0;
  if (Number.isNaN(time)) {
    throw badRequest('The header If-Modified-Since must hold a date.');
  }
  return Math.floor(time / 1000);
}

/** A position cannot point into a transaction, so a page never ends within one. */
function takePage(
  records: Iterable<IFeedRecord>,
  size: number
): { results: string[]; bytes: number; cutAt?: number } {
  const results: string[] = [];
  let bytes = 0;
  let last: number | undefined;
  for (const { lsn, text } of records) {
    const length = Buffer.byteLength(text) + 1;
    const full = results.length >= size || bytes + length > MAX_PAGE_BYTES;
    if (full && last !== undefined && lsn !== last) {
      return { results, bytes, cutAt: last };
    }
    results.push(text);
    bytes += length;
    last = lsn;
  }
  return { results, bytes };
}
