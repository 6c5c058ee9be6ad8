import { isNumber, type Json } from '../common/json';
import { isPrimitive, sortOrder, type Value } from './values';

/** Folds the defined values of an expression into one. */
export interface IAccumulator {
  add(value: Json): void;
  result(): Value;
}

export interface IAggregate {
  /** Its name in a query plan. */
  readonly planName: string;
  readonly start: () => IAccumulator;
  /** The query text for one range's share, in the shape that the SDKs merge. */
  readonly partial: (argument: string) => string;
}

export const AGGREGATES: ReadonlyMap<string, IAggregate> = new Map(
  Object.entries<IAggregate>({
    COUNT: {
      planName: 'Count',
      start: () => count(() => true),
      partial: x => `{"item": COUNT(${x})}`
    },
    COUNTIF: {
      planName: 'Count',
      start: () => count(value => value === true),
      partial: x => `{"item": COUNTIF(${x})}`
    },
    SUM: { planName: 'Sum', start: () => total(sum => sum), partial: x => `{"item": SUM(${x})}` },
    AVG: {
      planName: 'Average',
      start: () => total((sum, terms) => (terms > 0 ? sum / terms : undefined)),
      partial: x => `{"item": {"sum": SUM(${x}), "count": COUNT(${x})}}`
    },
    MIN: {
      planName: 'Min',
      start: () => extreme(-1),
      partial: x => `{"item": MIN(${x}), "item2": {"min": MIN(${x}), "count": COUNT(${x})}}`
    },
    MAX: {
      planName: 'Max',
      start: () => extreme(1),
      partial: x => `{"item": MAX(${x}), "item2": {"max": MAX(${x}), "count": COUNT(${x})}}`
    }
  })
);

function count(counts: (value: Json) => boolean): IAccumulator {
  let seen = 0;
  return {
    add: value => {
      seen += counts(value) ? 1 : 0;
    },
    result: () => seen
  };
}

/** One value that is not a number makes the result undefined. */
function total(finish: (sum: number, terms: number) => Value): IAccumulator {
  let sum = 0;
  let terms = 0;
  let valid = true;
  return {
    add: value => {
      valid &&= isNumber(value);
      sum += isNumber(value) ? Number(value) : 0;
      terms += 1;
    },
    result: () => (valid ? finish(sum, terms) : undefined)
  };
}

/** One array or object makes the result undefined. */
function extreme(direction: 1 | -1): IAccumulator {
  let best: Value;
  let valid = true;
  return {
    add: value => {
      valid &&= isPrimitive(value);
      if (best === undefined || sortOrder(value, best) * direction > 0) {
        best = value;
      }
    },
    result: () => (valid ? best : undefined)
  };
}
