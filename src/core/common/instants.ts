/** An ISO 8601 date, with a time and a zone or without. */
export const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,9}))?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Microseconds since 1970. Text without a zone is UTC. */
export function parseInstant(text: string): bigint | undefined {
  const [, date = '', time = '00:00', fraction = '', zone = 'Z'] = ISO.exec(text) ?? [];
  const milliseconds = Date.parse(`${date}T${time}${zone.toUpperCase()}`);
  // Date.parse takes 30 February for a day in March.
  return Number.isNaN(milliseconds) || !new Date(date).toISOString().startsWith(date)
    ? undefined
    : BigInt(milliseconds) * 1000n + BigInt(fraction.padEnd(6, '0').slice(0, 6));
}
