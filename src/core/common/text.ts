import { distance } from 'fastest-levenshtein';

/** Quote a user's value for a message, shortened if it is long. */
export function quoted(value: string): string {
  return JSON.stringify(value.length > 120 ? `${value.slice(0, 120)}…` : value);
}

/** "a, b or c". */
export function listOf(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1) ?? ''}`;
}

/** "1 item", "1,200 items". */
export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** The candidate that `word` is most likely a slip for, ignoring case. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  maxEdits = Math.min(3, Math.ceil(word.length / 4))
): string | undefined {
  let best: string | undefined;
  let fewest = maxEdits + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < fewest) {
      best = candidate;
      fewest = edits;
    }
  }
  return best;
}

/** A sentence that offers the nearest candidate, with a leading space, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = nearest(word, candidates);
  return match === undefined ? '' : ` Did you mean ${quoted(match)}?`;
}

const collator = new Intl.Collator('en', { numeric: true });

/** Order names as people do: `a2` before `a10`, letter case last. */
export function compareNames(a: string, b: string): number {
  return collator.compare(a, b);
}

/** One of our commands, for the user to paste into a shell. */
export function commandLine(...words: string[]): string {
  const quote = (word: string): string =>
    /^[\w.-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['cosmos-gestures', ...words.map(quote)].join(' ');
}
