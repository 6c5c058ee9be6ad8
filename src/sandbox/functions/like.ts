import { badRequest } from '../common/errors';
import type { Value } from '../values/values';
import { spend } from '../values/work';
import { charactersOf } from './strings';

/** A `%`, or a test of one character. */
type Piece = typeof ANY_RUN | ((character: string) => boolean);

const ANY_RUN = Symbol('%');

/** Makes one LIKE operator. It remembers its pattern, which seldom changes from row to row. */
export function createLike(): (text: Value, pattern: Value, escape: Value) => Value {
  let last: { pattern: string; escape: Value; pieces: Piece[] } | undefined;
  return (text, pattern, escape) => {
    if (typeof text !== 'string' || typeof pattern !== 'string') {
      return undefined;
    }
    if (last?.pattern !== pattern || last.escape !== escape) {
      last = { pattern, escape, pieces: parse(charactersOf(pattern), escape) };
    }
    return matches(charactersOf(text), last.pieces);
  };
}

export function checkEscape(escape: Value): void {
  if (typeof escape !== 'string' || Array.from(escape).length !== 1) {
    throw badRequest('ESCAPE takes a text of one character.');
  }
}

function parse(pattern: string[], escape: Value): Piece[] {
  const pieces: Piece[] = [];
  const lastBracket = pattern.lastIndexOf(']');
  for (let at = 0; at < pattern.length; at++) {
    const sign = pattern[at];
    if (sign === escape) {
      const escaped = pattern[++at];
      pieces.push(character => character === escaped);
    } else if (sign === '[' && at + 1 < lastBracket) {
      const end = pattern.indexOf(']', at + 2);
      pieces.push(setOf(pattern.slice(at + 1, end)));
      at = end;
    } else {
      pieces.push(sign === '%' ? ANY_RUN : character => sign === '_' || character === sign);
    }
  }
  return pieces;
}

/** The test for the inside of `[a-f]` or `[^abc]`. */
function setOf(signs: string[]): Piece {
  const negated = signs[0] === '^' && signs.length > 1;
  const codes = signs.map(sign => sign.codePointAt(0) ?? 0);
  const ranges: { low: number; high: number }[] = [];
  for (let at = negated ? 1 : 0; at < signs.length; at++) {
    const low = codes[at] ?? 0;
    at += signs[at + 1] === '-' && at + 2 < signs.length ? 2 : 0;
    ranges.push({ low, high: codes[at] ?? 0 });
  }
  return character => {
    spend(ranges.length >> 3);
    const code = character.codePointAt(0) ?? 0;
    return ranges.some(({ low, high }) => low <= code && code <= high) !== negated;
  };
}

/** After a mismatch only the latest `%` takes more, so the time is never exponential. */
function matches(text: string[], pieces: Piece[]): boolean {
  let [at, next, retryAt, retryNext] = [0, 0, 0, -1];
  spend(pieces.length >> 3);
  while (at < text.length) {
    const piece = pieces[next];
    if (piece === ANY_RUN) {
      retryAt = at;
      retryNext = ++next;
    } else if (piece?.(text[at] ?? '')) {
      at++;
      next++;
    } else if (retryNext < 0) {
      return false;
    } else {
      spend((at - retryAt) >> 2);
      at = ++retryAt;
      next = retryNext;
    }
  }
  return pieces.slice(next).every(piece => piece === ANY_RUN);
}
