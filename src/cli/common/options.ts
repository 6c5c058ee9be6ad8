// The options, and the readers of their values, that several commands share.
import { InvalidArgumentError, Option } from '@commander-js/extra-typings';

export const jsonOption = () => new Option('--json', 'print the result as JSON');

/** A reader of whole numbers above 0. */
export function positiveInteger(maxDigits = 15): (text: string) => number {
  return text => {
    if (!/^[1-9]\d*$/.test(text) || text.length > maxDigits) {
      throw new InvalidArgumentError('It must be a whole number above 0.');
    }
    return Number(text);
  };
}

const DECIMAL = /^\d{0,12}\.?\d{1,6}$/;

export function positiveNumber(text: string): number {
  if (!DECIMAL.test(text) || Number(text) === 0) {
    throw new InvalidArgumentError('It must be a number above 0.');
  }
  return Number(text);
}

export function nonNegativeNumber(text: string): number {
  if (!DECIMAL.test(text)) {
    throw new InvalidArgumentError('It must be a number, 0 or above.');
  }
  return Number(text);
}
