// Numbers as spreadsheets write them, with either decimal mark and with grouped thousands.
import type { DecimalMark } from './reading';

const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;

/** A plain space groups digits only before a fraction, or `123 456` could be a telephone number. */
function pattern(mark: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:(?:[${group}'’\u00A0\u202F]\d{3})+|(?: \d{3})+(?=[${mark}]))`;
  return new RegExp(
    String.raw`^([-−]?)(0|[1-9]\d*|${grouped}|(?=[${mark}]))(?:[${mark}](\d+))?([eE][-+]?\d+)?$`
  );
}

const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };

/** The number that a text is, unless reading it so would lose a digit or a leading zero. */
export function parseNumber(text: string, mark: DecimalMark): number | bigint | undefined {
  if (SMALL_INTEGER.test(text)) {
    return Number(text);
  }
  const [, sign, grouped, fraction = '', exponent = ''] = PATTERNS[mark].exec(text) ?? [];
  // `12E3` is as likely a code. Programs write a sign in the exponent.
  if (grouped === undefined || (fraction === '' && /^[eE]\d/.test(exponent))) {
    return undefined;
  }
  const whole = `${sign ? '-' : ''}${grouped.replace(/\D/g, '')}`;
  const value = Number(`${whole}.${fraction}${exponent}`);
  if (fraction === '' && exponent === '' && !Number.isSafeInteger(value)) {
    const integer = Math.abs(value) <= 2 ** 63 ? BigInt(whole) : undefined;
    return integer !== undefined && BigInt.asIntN(64, integer) === integer ? integer : undefined;
  }
  return holdsDigits(value, significant(whole + fraction)) ? value : undefined;
}

function holdsDigits(value: number, digits: string): boolean {
  if (!Number.isFinite(value) || value === 0 || digits.length > 100) {
    return digits === '';
  }
  return (
    digits.length <= 15 ||
    [undefined, digits.length - 1].some(
      places => significant(value.toExponential(places)) === digits
    )
  );
}

function significant(text: string): string {
  return text.replace(/e.*|\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
}
