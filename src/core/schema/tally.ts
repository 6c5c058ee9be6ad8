import type { JsonValue } from '../common/json';

/** More is never shown, so a sample of long texts need not stay in memory. */
const LONGEST_TEXT = 120;

export interface ICounted<T> {
  readonly value: T;
  count: number;
}

/** How often each value occurs. */
export class Tally<T> {
  /** How many values were added. */
  total = 0;

  get distinct(): number {
    return this._entries.size;
  }

  /** Count a value, which is the same as any other that has this key. */
  add(key: string, value: T): void {
    const short = key.length > LONGEST_TEXT ? `${clip(key)}${hashOf(key)}` : key;
    const entry = this._entries.get(short) ?? { value, count: 0 };
    this._entries.set(short, entry);
    entry.count++;
    this.total++;
  }

  /** The commonest first, and otherwise in order of appearance. */
  ranked(): ICounted<T>[] {
    return [...this._entries.values()].sort((a, b) => b.count - a.count);
  }

  private readonly _entries = new Map<string, ICounted<T>>();
}

/** A long string's start and an ellipsis, or any other value as it is. */
export function clip<T extends JsonValue>(value: T): T | string {
  return typeof value === 'string' && value.length > LONGEST_TEXT
    ? // Joining makes a copy, where a slice would keep the whole string alive.
      [value.slice(0, LONGEST_TEXT).toWellFormed(), '…'].join('')
    : value;
}

export function isClipped(value: JsonValue): boolean {
  return typeof value === 'string' && value.length > LONGEST_TEXT;
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return hash;
}
