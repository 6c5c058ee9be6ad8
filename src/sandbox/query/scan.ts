import { setImmediate } from 'node:timers/promises';

import { assertStorable, parseJson, stringifyJson, type Json } from '../common/json';
import type { IEntry, ISource } from '../storage/source';
import { MAX_STEPS, allow, checkLength, stepsLeft } from '../values/work';
import type { ICompiledQuery } from './compiler';
import type { Row } from './expressions';

const ENTRIES_PER_TURN = 2000;
const STEPS_PER_TURN = 500_000;
const STEPS_PER_BYTE = 20;

export function rowOf(query: ICompiledQuery, body: string): Row {
  return query.readsItems ? [parseJson(body)] : [];
}

export function resultText(value: Json): string {
  const text = stringifyJson(value);
  checkLength(text.length);
  // JSON would pass the result of a division by zero off as null.
  if (text.includes('null')) {
    assertStorable(value, Infinity);
  }
  return text;
}

/**
 * Visit every entry, pausing now and then so that other requests are served. Each entry adds steps
 * for its size, so the whole takes time in proportion to the data.
 */
export async function forEachEntry(
  query: ICompiledQuery,
  source: ISource,
  visit: (row: Row, entry: IEntry) => void,
  isDone = () => false
): Promise<void> {
  let steps = MAX_STEPS;
  const turn = (after?: IEntry): IEntry | undefined => {
    let [count, spent] = [0, 0];
    for (const entry of source.scan(after)) {
      const earned = query.stepsPerRow + entry.body.length * STEPS_PER_BYTE;
      const allowed = Math.min(steps + earned, MAX_STEPS);
      allow(allowed);
      visit(rowOf(query, entry.body), entry);
      steps = stepsLeft();
      spent += allowed - steps + query.stepsPerRow;
      if (isDone()) {
        break;
      }
      if (++count === ENTRIES_PER_TURN || spent > STEPS_PER_TURN) {
        return entry;
      }
    }
    return undefined;
  };
  for (let last = turn(); last; last = turn(last)) {
    await setImmediate();
  }
}
