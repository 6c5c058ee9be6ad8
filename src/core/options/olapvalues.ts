// The values of cosmos.olap's options that have a syntax of their own.
import { parseInstant } from '../common/instants';

const KEY = /\s*(?:`((?:[^`]|``)+)`|([^\s`,]+))\s+([a-z]+)\s*(?:,|$)/giy;

/** Epoch milliseconds for `2026-03-01 09:30:00` or an ISO time. Without a zone it is UTC. */
export function parseTime(text: string): number | undefined {
  const microseconds = parseInstant(text.trim());
  return microseconds === undefined ? undefined : Number(microseconds / 1000n);
}

/** The names in a list such as `day String, site String`. */
export function parseKeyColumns(text: string): string[] | undefined {
  const matches = [...text.matchAll(KEY)];
  return matches.length > 0 && matches.map(match => match[0]).join('') === text
    ? matches.map(([, quoted, bare]) => quoted?.replaceAll('``', '`') ?? bare ?? '')
    : undefined;
}
