// How a store's figures are put into words.
import type { TranslationBundle } from '@jupyterlab/translation';

import type { StoreStatus } from '../../core/contract/stores';
import { formatNumber } from '../common/format';

const TIME_UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000]
] as const;

const SIZE_UNITS = [
  ['gigabyte', 1e9],
  ['megabyte', 1e6]
] as const;

/** In the largest unit that it fills, as `3 min`. */
export function formatDuration(milliseconds: number): string {
  const [unit, size] = TIME_UNITS.find(([, size]) => milliseconds >= size) ?? ['second', 1000];
  return Math.floor(milliseconds / size).toLocaleString(undefined, { style: 'unit', unit });
}

/** Rounded up, as `12 MB`. */
export function formatSize(bytes: number): string {
  const [unit, size] = SIZE_UNITS.find(([, size]) => bytes >= size) ?? ['kilobyte', 1000];
  return Math.ceil(bytes / size).toLocaleString(undefined, { style: 'unit', unit });
}

export function describeState({ state }: StoreStatus, trans: TranslationBundle): string {
  return {
    copying: trans.__('copying'),
    syncing: trans.__('syncing'),
    current: trans.__('current'),
    failed: trans.__('failed'),
    detached: trans.__('detached')
  }[state];
}

export function describeRows(store: StoreStatus, trans: TranslationBundle): string {
  const { rows, expectedRows = 0 } = store;
  return expectedRows > rows
    ? trans.__('%1 of about %2 rows', formatNumber(rows), formatNumber(expectedRows))
    : trans._n('%2 row', '%2 rows', rows, formatNumber(rows));
}

export function describeLosses({ lostValues }: StoreStatus, trans: TranslationBundle): string {
  return trans._n('%2 value lost', '%2 values lost', lostValues, formatNumber(lostValues));
}
