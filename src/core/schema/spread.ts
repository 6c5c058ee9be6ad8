// How evenly a sample spreads over the partition key.
import { keyPathSegments } from '../common/itemrules';
import { isJsonObject, propertyOf, stringifyJson, type JsonValue } from '../common/json';
import { shellText } from './extendedjson';
import type { Spread } from './report';
import { Tally, clip } from './tally';

const TOP_KEYS = 50;

/** Fewer items are uneven by chance. */
const FEWEST_TO_JUDGE = 30;

/** Counts the items of each logical partition. */
export class KeySpread {
  constructor(private readonly _paths: readonly string[]) {
    this._segments = _paths.map(keyPathSegments);
  }

  add(item: JsonValue): void {
    // Cosmos DB itself writes an absent key as {}, and keeps all such items in one partition.
    const key = this._segments.map(names => {
      const value = names.reduce<JsonValue | undefined>(propertyOf, item);
      return value === undefined ? {} : value;
    });
    this._tally.add(stringifyJson(key), key.map(clip));
  }

  /**
   * Nothing if there is no key or no item.
   *
   * @param isWhole Whether the sample is the whole container.
   */
  report(isWhole: boolean): Spread | undefined {
    const { total, distinct } = this._tally;
    const top = this._tally.ranked().slice(0, TOP_KEYS);
    const [first] = top;
    if (!first || this._paths.length === 0) {
      return undefined;
    }
    const spread = { paths: [...this._paths], distinct, top, isWhole };
    if (total < FEWEST_TO_JUDGE || !isHot(first.count, total, distinct)) {
      return spread;
    }
    const share = `${Math.floor((first.count / total) * 100)}% of the ${isWhole ? '' : 'sampled '}items`;
    const warning = [
      first.value.every(isAbsent)
        ? `${share} lack ${this._paths.join(', ')}, and so share one hot key.`
        : `${keyText(first.value)} ${isWhole ? 'is' : 'may be'} a hot key: it has ${share}.`,
      'In Azure, one key can hold 20 GB and use 10,000 RU/s at most.'
    ].join(' ');
    return { ...spread, warning };
  }

  private readonly _segments: readonly string[][];
  private readonly _tally = new Tally<JsonValue[]>();
}

/** Whether a key has two thirds of the items, or a fifth and three times the others' mean. */
function isHot(count: number, total: number, distinct: number): boolean {
  const othersMean = (total - count) / (distinct - 1);
  return count * 3 >= total * 2 || (count * 5 >= total && count >= othersMean * 3);
}

function isAbsent(value: JsonValue): boolean {
  return isJsonObject(value) && Object.keys(value).length === 0;
}

/** A value of a profile on one line. A string is in quotes, so that `"4"` differs from `4`. */
export function valueText(value: JsonValue): string {
  return shellText(value)?.text ?? stringifyJson(value);
}

export function keyText(key: readonly JsonValue[]): string {
  return key.map(value => (isAbsent(value) ? 'undefined' : valueText(value))).join(' / ');
}
