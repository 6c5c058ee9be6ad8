/** Instants as ticks: steps of 100 nanoseconds since 1970, in UTC. */

import type { Value } from '../values/values';

export const TICKS_PER_MILLISECOND = 10_000n;
const TICKS_PER_SECOND = 1000n * TICKS_PER_MILLISECOND;

const FIRST_TICK = -62_135_596_800n * TICKS_PER_SECOND;
const END_TICK = 253_402_300_800n * TICKS_PER_SECOND;
const ISO_8601 =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?)?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))?)?)?$/;

export function parseTicks(value: Value): bigint | undefined {
  const match = typeof value === 'string' ? ISO_8601.exec(value) : null;
  if (!match) {
    return undefined;
  }
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = ''] = match;
  const [sign = '+', hours = 0, minutes = 0] = match.slice(8);
  const offset = BigInt(Number(`${sign}60`) * (Number(hours) * 60 + Number(minutes)));
  const parts = [year, month, day, hour, minute, second, fraction.padEnd(7, '0').slice(0, 7)];
  const local = ticksFromParts(parts.map(Number));
  return local === undefined ? undefined : inRange(local - offset * TICKS_PER_SECOND);
}

/** From the year down to the ticks within a second. Gives nothing for a day such as 30 February. */
export function ticksFromParts(parts: number[]): bigint | undefined {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = 0] = parts;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  date.setUTCHours(hour, minute, second);
  const isReal = partsOf(date).every((part, at) => part === (parts[at] ?? part));
  return isReal && !Number.isNaN(date.getTime()) && fraction >= 0 && fraction < TICKS_PER_SECOND
    ? inRange(BigInt(date.getTime()) * TICKS_PER_MILLISECOND + BigInt(fraction))
    : undefined;
}

/** Gives nothing outside the years 1 to 9999. */
export function formatTicks(ticks: bigint | undefined): string | undefined {
  return ticks === undefined || inRange(ticks) === undefined
    ? undefined
    : `${dateOf(ticks).toISOString().slice(0, 20)}${String(fractionOf(ticks)).padStart(7, '0')}Z`;
}

export function dateOf(ticks: bigint): Date {
  return new Date(Number(floorDivide(ticks, TICKS_PER_MILLISECOND)));
}

/** The ticks since the last whole second. */
export function fractionOf(ticks: bigint): number {
  return Number(ticks - floorDivide(ticks, TICKS_PER_SECOND) * TICKS_PER_SECOND);
}

export function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}

export function partsOf(date: Date): [number, number, number, number, number, number] {
  return [
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds()
  ];
}

function inRange(ticks: bigint): bigint | undefined {
  return ticks >= FIRST_TICK && ticks < END_TICK ? ticks : undefined;
}
