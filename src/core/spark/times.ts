// Spark counts dates in days and timestamps in microseconds. Items hold numbers or ISO text.
import { ISO, parseInstant } from '../common/instants';
import type { JsonValue } from '../common/json';
import type { OptionSet } from '../options/optionset';

const MS_PER_DAY = 86_400_000;

/** The counts that give a time between 1973 and 2286 in each unit. */
const PLAUSIBLE = [
  { unit: 'seconds', from: 1e8, to: 1e10 },
  { unit: 'milliseconds', from: 1e11, to: 1e13 },
  { unit: 'microseconds', from: 1e14, to: 1e16 }
] as const;

export type TimeUnit = (typeof PLAUSIBLE)[number]['unit'];

/** Converts between Spark's counts and stored values. Reading gives nothing for a misfit. */
export interface ITimeCodec {
  readonly inMilliseconds: boolean;
  readDate(value: JsonValue): number | undefined;
  readTimestamp(value: JsonValue): bigint | undefined;
  /** The unit that a stored count seems to have, if it is not the one that it is read in. */
  otherUnit(value: JsonValue, type: string): TimeUnit | undefined;
  writeDate(days: number): number;
  writeTimestamp(microseconds: bigint): bigint;
}

export function timeCodec(options: OptionSet): ITimeCodec {
  const mode = options.get('spark.cosmos.serialization.dateTimeConversionMode') ?? '';
  const inMilliseconds = mode.startsWith('AlwaysEpochMilliseconds');
  const offset = (time: number): number =>
    mode.endsWith('Timezone') ? new Date(time).getTimezoneOffset() * 60_000 : 0;
  const unit = inMilliseconds ? 1000n : 1n;
  return {
    inMilliseconds,
    readDate: value => {
      if (typeof value === 'string') {
        const midnight = ISO.test(value) ? parseInstant(value.slice(0, 10)) : undefined;
        return midnight === undefined ? undefined : Number(midnight / 1000n) / MS_PER_DAY;
      }
      if (typeof value !== 'number' || !Number.isInteger(value)) {
        return undefined;
      }
      const days = inMilliseconds ? Math.floor((value - offset(value)) / MS_PER_DAY) : value;
      return Math.abs(days) < 2 ** 31 ? days : undefined;
    },
    readTimestamp: value => {
      if (typeof value === 'string') {
        return parseInstant(value);
      }
      const isWhole = typeof value === 'bigint' || Number.isInteger(value);
      const microseconds = isWhole ? BigInt(value as number | bigint) * unit : undefined;
      return microseconds !== undefined && BigInt.asIntN(64, microseconds) === microseconds
        ? microseconds
        : undefined;
    },
    otherUnit: (value, type) => {
      const size = typeof value === 'number' ? Math.abs(value) : 0;
      const seeming = PLAUSIBLE.find(({ from, to }) => size >= from && size < to)?.unit;
      const read = inMilliseconds ? 'milliseconds' : type === 'date' ? 'days' : 'microseconds';
      return seeming === read ? undefined : seeming;
    },
    writeDate: days => {
      const midnight = days * MS_PER_DAY;
      return inMilliseconds ? midnight + offset(midnight + offset(midnight)) : days;
    },
    writeTimestamp: microseconds => (microseconds - (((microseconds % unit) + unit) % unit)) / unit
  };
}
