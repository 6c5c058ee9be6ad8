import { z } from 'zod';

import { BASE_CHARGE } from '../common/charges';
import { GatewayError, validate } from '../common/errors';
import { newestRangeId, type IRange } from '../keys/ranges';
import { ItemReader } from '../storage/reader';
import { listReply, openContainer, resourceReply, type Handler } from './request';

const splitSchema = z.object({ range: z.string().optional() }).default({});

/** Lists a container's ranges; given the etag of an earlier list, only those made since. */
export const listRanges: Handler = (request, { catalog }) => {
  const { ranges, rid } = catalog.container(request.name('dbs'), request.name('colls'));
  const torn = request.conditions.ranges;
  // A torn list gets the oldest etag, so that a client which builds on it is told of every range.
  const headers = { etag: `"${rid}:${torn ? 0 : newestRangeId(ranges)}"` };
  const [, knownRid, knownId] = /^"(.+):(\d+)"$/.exec(request.header('if-none-match') ?? '') ?? [];
  const fresh = (torn ?? ranges).filter(
    ({ id }) => knownRid !== rid || Number(id) > Number(knownId)
  );
  if (fresh.length === 0 && knownRid === rid) {
    return { status: 304, headers };
  }
  const results = fresh.map(range => JSON.stringify(describe(range)));
  return listReply({ name: 'PartitionKeyRanges', rid, results }, BASE_CHARGE, headers);
};

/** The sandbox's own route, which splits the given range or else the fullest. */
export const splitRange: Handler = (request, account) => {
  const container = openContainer(request, account);
  const { range: id } = validate(splitSchema, request.json(), 'split');
  const reader = new ItemReader(account.storage, container);
  const [chosen] = container.ranges
    .filter(range => id === undefined || range.id === id)
    .map(range => ({ range, count: reader.count(range) }))
    .sort((a, b) => b.count - a.count);
  if (!chosen) {
    throw new GatewayError(404, `The container has no range "${id ?? ''}".`);
  }
  const ranges = account.catalog.split(container, chosen.range);
  return resourceReply(200, { parent: chosen.range.id, ranges: ranges.map(describe) });
};

function describe({ id, min, max, from, to, parents }: IRange): object {
  return {
    id,
    minInclusive: min,
    maxExclusive: max,
    ridPrefix: Number(id),
    throughputFraction: to - from,
    status: 'online',
    parents
  };
}
