// Session tokens, which name a range and how far one of its replicas has got: `3:-1#120`.
import { GatewayError, Substatus } from '../common/errors';
import { WHOLE_CONTAINER } from '../keys/ranges';
import { ChangeLog } from '../storage/changelog';
import { openContainer, type Handler } from './request';
import { requestedScope } from './scope';

const HEADER = 'x-ms-session-token';

/** Refuses a read that is ahead of its replica, and gives each reply a token. */
export function inSession(handler: Handler): Handler {
  return async (request, account) => {
    const container = openContainer(request, account);
    const { min, max } = requestedScope(request, container) ?? WHOLE_CONTAINER;
    const ranges = container.ranges.filter(range => range.min < max && min < range.max);
    if (container.asOf !== undefined) {
      const ids = ranges.flatMap(({ id, parents }) => [id, ...parents]);
      if (requiredLsn(request.header(HEADER) ?? '', ids) > container.asOf) {
        const message = 'The read session is not available for the input session token.';
        throw new GatewayError(404, message, Substatus.sessionUnavailable);
      }
    }
    const log = new ChangeLog(account.storage, container);
    const before = log.head();
    const reply = await handler(request, account);
    const lsn = request.kind === 'write' ? log.head() : before;
    const token = ranges.map(({ id }) => `${id}:-1#${lsn}`).join(',');
    return { ...reply, headers: { ...reply.headers, [HEADER]: token || undefined } };
  };
}

function requiredLsn(tokens: string, rangeIds: readonly string[]): number {
  const lsns = Array.from(tokens.matchAll(/(\d+):(?:-?\d+#)?(\d+)/g), ([, id = '', lsn]) =>
    rangeIds.includes(id) ? Number(lsn) : 0
  );
  return Math.max(0, ...lsns);
}
