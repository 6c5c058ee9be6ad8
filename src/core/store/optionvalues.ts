// The values of cosmos.olap's options that have a syntax of their own.

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?))?(Z|[+-]\d\d:\d\d)?$/;
const KEY = /\s*(?:`((?:[^`]|``)+)`|([^\s`,]+))\s+([a-z]+)\s*(?:,|$)/giy;

/** Epoch milliseconds for `2026-03-01 09:30:00` or an ISO time. Without a zone it is UTC. */
export function parseTime(text: string): number | undefined {
  const [, date = '', time = '00:00', zone = 'Z'] = TIME.exec(text.trim()) ?? [];
  const parsed = Date.parse(`${date}T${time}${zone}`);
  // Date.parse takes 30 February for a day in March.
  return !Number.isNaN(parsed) && new Date(date).toISOString().startsWith(date)
    ? parsed
    : undefined;
}

/** The names in a list such as `day String, site String`. */
export function parseKeyColumns(text: string): string[] | undefined {
  const matches = [...text.matchAll(KEY)];
  return matches.length > 0 && matches.map(match => match[0]).join('') === text
    ? matches.map(([, quoted, bare]) => quoted?.replaceAll('``', '`') ?? bare ?? '')
    : undefined;
}
