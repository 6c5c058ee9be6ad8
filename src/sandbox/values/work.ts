/**
 * Meters evaluation, so that no query can hang the sandbox or use up its memory. A step is about
 * one value visited. Evaluation never pauses, so one counter serves every request.
 */

import { badRequest } from '../common/errors';
import { isObject } from '../common/json';
import { MAX_PAGE_BYTES } from '../common/limits';
import type { Value } from './values';

export const MAX_STEPS = 5_000_000;

const CHARACTERS_PER_STEP = 16;
const MAX_HELD_BYTES = 256 * 1024 * 1024;
const BYTES_PER_HELD_ROW = 100;

let left = MAX_STEPS;

/** Start a stretch of evaluation that may take so many steps. */
export function allow(steps: number): void {
  left = steps;
}

export function stepsLeft(): number {
  return left;
}

export function spend(steps: number): void {
  left -= steps;
  if (left < 0) {
    throw badRequest(
      'The query takes too much work for each item. ' +
        'Join fewer or shorter arrays, or simplify its expressions.'
    );
  }
}

/** Pay for all of a value's content. That also bounds how large a value a query can build. */
export function spendOn<T extends Value>(value: T): T {
  if (typeof value === 'string') {
    spend(Math.ceil(value.length / CHARACTERS_PER_STEP));
  } else if (Array.isArray(value)) {
    spend(value.length);
    value.forEach(spendOn);
  } else if (isObject(value)) {
    for (const name of Object.keys(value)) {
      spendOn(name);
      spendOn(value[name]);
    }
  }
  return value;
}

/** Refuse text of this length before it is built. */
export function checkLength(length: number): void {
  if (length > MAX_PAGE_BYTES) {
    throw badRequest('A query cannot make a result or a text of more than 4 MB.');
  }
}

/** Counts what one sort, grouping or DISTINCT keeps in memory. */
export class Holding {
  get bytes(): number {
    return this._bytes;
  }

  add(characters: number): void {
    this._bytes += BYTES_PER_HELD_ROW + characters;
    if (this._bytes > MAX_HELD_BYTES) {
      throw badRequest('The query has more than 256 MB to sort or group. Filter it further.');
    }
  }

  private _bytes = 0;
}
