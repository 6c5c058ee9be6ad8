import { unsupported } from '../common/errors';
import { spend } from '../values/work';
import { dateOf, fractionOf, partsOf } from './ticks';

const MONTHS =
  'January February March April May June July August September October November December';
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const SPECIFIER = /'[^']*'|"[^"]*"|\\[^]|([yMdHhmsfFtKzg])\1*/g;

/** Write an instant by a custom format in .NET's style, such as `yyyy-MM-dd HH:mm`. */
export function formatDate(ticks: bigint, format: string): string {
  spend(format.length * 4);
  const date = dateOf(ticks);
  const [year, month, day, hour, minute, second] = partsOf(date);
  return format.replace(SPECIFIER, (run: string, letter?: string) => {
    const padded = (value: number): string => String(value).padStart(Math.min(run.length, 2), '0');
    const named = (names: string, at: number): string =>
      names.split(' ')[at]?.slice(0, run.length === 3 ? 3 : undefined) ?? '';
    const fraction = String(fractionOf(ticks)).padStart(7, '0').slice(0, run.length);
    switch (letter) {
      case undefined:
        return run.startsWith('\\') ? run.slice(1) : run.slice(1, -1);
      case 'y':
        return run.length > 2 ? String(year).padStart(run.length, '0') : padded(year % 100);
      case 'M':
        return run.length > 2 ? named(MONTHS, month - 1) : padded(month);
      case 'd':
        return run.length > 2 ? named(DAYS, date.getUTCDay()) : padded(day);
      case 'H':
        return padded(hour);
      case 'h':
        return padded(hour % 12 || 12);
      case 'm':
        return padded(minute);
      case 's':
        return padded(second);
      case 'f':
        return fraction;
      case 'F':
        return fraction.replace(/0+$/, '');
      case 't':
        return (hour < 12 ? 'AM' : 'PM').slice(0, run.length);
      default:
        throw unsupported(`the specifier ${letter} in DateTimeFormat`);
    }
  });
}
