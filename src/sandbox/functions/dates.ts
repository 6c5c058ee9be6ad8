import type { Value } from '../values/values';
import { spend } from '../values/work';
import { formatDate } from './dateformat';
import {
  fromInteger,
  int64,
  optional,
  text,
  typed,
  type Family,
  type IFunction,
  type Parameter
} from './definition';
import {
  TICKS_PER_MILLISECOND,
  dateOf,
  floorDivide,
  formatTicks,
  fractionOf,
  parseTicks,
  partsOf,
  ticksFromParts
} from './ticks';

/** A part of a date. Its size is a number of months, or else of nanoseconds. */
interface IUnit {
  readonly size: bigint;
  readonly inMonths?: boolean;
  readonly read: (ticks: bigint) => number;
}

const NANOSECONDS_PER_TICK = 100n;
const SECOND = 1_000_000_000n;
const WINDOWS_EPOCH = -116_444_736_000_000_000n;
const STEPS_PER_DATE = 100;

const YEAR: IUnit = { size: 12n, inMonths: true, read: field(0) };
const MONTH: IUnit = { size: 1n, inMonths: true, read: field(1) };
const DAY: IUnit = { size: 86_400n * SECOND, read: field(2) };
const UNITS = new Map(
  Object.entries<IUnit>({
    'year yyyy yy': YEAR,
    'month mm m': MONTH,
    'day dd d': DAY,
    'hour hh': { size: 3600n * SECOND, read: field(3) },
    'minute mi n': { size: 60n * SECOND, read: field(4) },
    'second ss s': { size: SECOND, read: field(5) },
    'millisecond ms': withinSecond(1_000_000n),
    'microsecond mcs': withinSecond(1000n),
    'nanosecond ns': withinSecond(1n)
  }).flatMap(([names, unit]) => names.split(' ').map(name => [name, unit] as const))
);

const unit: Parameter<IUnit> = value => UNITS.get(text(value)?.toLowerCase() ?? '');
const instant: Parameter<bigint> = value => {
  spend(STEPS_PER_DATE);
  return parseTicks(value);
};

export const DATE_FUNCTIONS: Family = {
  DATETIMEADD: typed([unit, int64, instant], add),
  DATETIMEDIFF: typed([unit, instant, instant], (part, start, end) =>
    fromInteger(boundariesBefore(end, part) - boundariesBefore(start, part))
  ),
  DATETIMEBIN: typed([instant, unit, optional(int64, 1n), optional(instant, 0n)], bin),
  DATETIMEPART: typed([unit, instant], (part, ticks) => part.read(ticks)),
  YEAR: typed([instant], YEAR.read),
  MONTH: typed([instant], MONTH.read),
  DAY: typed([instant], DAY.read),
  IS_DATETIME: { arity: [1, 1], apply: ([value]) => instant(value) !== undefined },

  DATETIMEFORMAT: typed([instant, text], formatDate),
  DATETIMEFROMPARTS: {
    arity: [3, 7],
    apply: parts =>
      parts.every(part => Number.isInteger(part))
        ? formatTicks(ticksFromParts(parts.map(Number)))
        : undefined
  },
  DATETIMETOTICKS: typed([instant], fromInteger),
  DATETIMETOTIMESTAMP: typed([instant], toTimestamp),
  TICKSTODATETIME: typed([int64], formatTicks),
  TIMESTAMPTODATETIME: typed([int64], time => formatTicks(time * TICKS_PER_MILLISECOND)),

  AGO: { arity: [1, 2], apply: args => fromNow(args, -1n), varies: 'call' },
  NOW: { arity: [0, 2], apply: args => fromNow(args, 1n), varies: 'call' },
  GETCURRENTDATETIME: clock(formatTicks, 'call'),
  GETCURRENTTICKS: clock(fromInteger, 'call'),
  GETCURRENTTIMESTAMP: clock(toTimestamp, 'call'),
  GETCURRENTDATETIMESTATIC: clock(formatTicks, 'request'),
  GETCURRENTTICKSSTATIC: clock(fromInteger, 'request'),
  GETCURRENTTIMESTAMPSTATIC: clock(toTimestamp, 'request')
};

function field(at: 0 | 1 | 2 | 3 | 4 | 5): IUnit['read'] {
  return ticks => partsOf(dateOf(ticks))[at];
}

function withinSecond(size: bigint): IUnit {
  return { size, read: ticks => Number((BigInt(fractionOf(ticks)) * NANOSECONDS_PER_TICK) / size) };
}

function now(): bigint {
  return BigInt(Date.now()) * TICKS_PER_MILLISECOND;
}

/** The present, moved by nothing, by a unit and an amount, or by a span such as `3d`. */
function fromNow(args: Value[], direction: bigint): Value {
  if (args.length === 0) {
    return formatTicks(now());
  }
  const span = /^([+-]?\d{1,15}) ?([a-z]+)$/i.exec(text(args[0]) ?? '');
  const [name, count] = args.length === 2 ? args : [span?.[2], Number(span?.[1])];
  const [part, amount] = [unit(name), int64(count)];
  return part && amount !== undefined ? add(part, amount * direction, now()) : undefined;
}

function clock(write: (ticks: bigint) => Value, varies: IFunction['varies']): IFunction {
  return { ...typed([], () => write(now())), varies };
}

function toTimestamp(ticks: bigint): number {
  return dateOf(ticks).getTime();
}

function boundariesBefore(ticks: bigint, { size, inMonths }: IUnit): bigint {
  return inMonths
    ? BigInt(YEAR.read(ticks) * 12 + MONTH.read(ticks) - 1) / size
    : floorDivide(ticks * NANOSECONDS_PER_TICK, size);
}

/** A day that the new month lacks becomes its last. */
function add({ size, inMonths }: IUnit, amount: bigint, ticks: bigint): Value {
  if (!inMonths) {
    return formatTicks(ticks + (amount * size) / NANOSECONDS_PER_TICK);
  }
  const months = Number(boundariesBefore(ticks, MONTH) + amount * size);
  const [, , day, ...time] = partsOf(dateOf(ticks));
  const start = [Math.floor(months / 12), (months % 12) + 1];
  const candidates = [day, 30, 29, 28].map(last =>
    ticksFromParts([...start, Math.min(day, last), ...time, fractionOf(ticks)])
  );
  return formatTicks(candidates.find(candidate => candidate !== undefined));
}

function bin(ticks: bigint, part: IUnit, count: bigint, origin: bigint): Value {
  if (part.inMonths || count <= 0n || origin < WINDOWS_EPOCH) {
    return undefined;
  }
  const width = count * part.size;
  const bins = floorDivide((ticks - origin) * NANOSECONDS_PER_TICK, width);
  return formatTicks(origin + floorDivide(bins * width, NANOSECONDS_PER_TICK));
}
