// Session tokens. Each says how far a range has got, as `RANGE:VERSION#LSN#REGION=LSN…`, and a
// replica must not answer a read whose token it has not reached.
import { LRUCache } from 'lru-cache';

import { overlaps, type IFeedRange } from '../clients/client';
import type { IKeyRange } from './keyranges';

export const SESSION_HEADER = 'x-ms-session-token';
const MOST_SESSIONS = 1000;

interface IToken {
  /** Grows when the account's regions change. The old form of token has none. */
  readonly version?: number;
  readonly lsn: number;
  /** Where several regions take writes, how far each has got. */
  readonly regions: ReadonlyMap<string, number>;
}

const sessions = new LRUCache<string, Session>({ max: MOST_SESSIONS });

/** A container's session, which all of this process's clients share. */
export function sessionOf(endpoint: string, containerId: string): Session {
  const key = `${endpoint} ${containerId}`;
  const session = sessions.get(key) ?? new Session();
  sessions.set(key, session);
  return session;
}

/** What later reads must see. Tokens are kept by their ranges' bounds, to outlive splits and merges. */
export class Session {
  get isEmpty(): boolean {
    return this._entries.size === 0;
  }

  /** Take in the header of a reply from one range. */
  record({ id, min, max }: IKeyRange, header: unknown): void {
    const token = typeof header === 'string' ? parseTokens(header).get(id) : undefined;
    if (token) {
      const key = `${min} ${max}`;
      const earlier = this._entries.get(key)?.token ?? token;
      this._entries.set(key, { min, max, token: latest(earlier, token) });
    }
  }

  /** The header for a read of some ranges, which is empty if it need wait for nothing. */
  headerFor(ranges: readonly IKeyRange[]): string {
    const entries = [...this._entries.values()];
    const parts = ranges.flatMap(range => {
      const tokens = entries.filter(entry => overlaps(entry, range)).map(({ token }) => token);
      return tokens.length > 0 ? `${range.id}:${format(tokens.reduce(latest))}` : [];
    });
    return parts.join(',');
  }

  private readonly _entries = new Map<string, IFeedRange & { token: IToken }>();
}

/** Whether a reply came from a replica that had not reached the request's token. */
export function isBehind(replied = '', required = ''): boolean {
  const wanted = parseTokens(required);
  return [...parseTokens(replied)].some(([id, { version, lsn }]) => {
    const token = wanted.get(id);
    // After a forced failover, the new version's LSN can be lower for good.
    return token !== undefined && lsn < token.lsn && (version ?? 0) <= (token.version ?? 0);
  });
}

function parseTokens(header: string): Map<string, IToken> {
  const matches = header.matchAll(/([^,:\s]+):(?:(-?\d+)#)?(-?\d+)((?:#\d+=-?\d+)*)/g);
  return new Map(
    Array.from(matches, ([, id = '', version, lsn, regions = '']) => [
      id,
      {
        version: version === undefined ? undefined : Number(version),
        lsn: Number(lsn),
        regions: new Map(
          Array.from(regions.matchAll(/(\d+)=(-?\d+)/g), ([, name = '', at]) => [name, Number(at)])
        )
      }
    ])
  );
}

function latest(a: IToken, b: IToken): IToken {
  if (a.version !== b.version) {
    return (a.version ?? 0) > (b.version ?? 0) ? a : b;
  }
  const regions = new Map(a.regions);
  b.regions.forEach((lsn, name) => regions.set(name, Math.max(lsn, regions.get(name) ?? lsn)));
  return { version: a.version, lsn: Math.max(a.lsn, b.lsn), regions };
}

function format({ version, lsn, regions }: IToken): string {
  const parts = [version ?? [], lsn, Array.from(regions, ([name, at]) => `${name}=${at}`)];
  return parts.flat().join('#');
}
