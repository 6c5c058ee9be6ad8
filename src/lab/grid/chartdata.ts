// From rows to the marks of a chart.
import type { JsonValue } from '../../core/common/json';
import type { ColumnPath } from '../../core/gestures/rowview';
import { MOST_GROUPS, type IChart } from './chartchoice';
import type { ColumnKind } from './columns';
import { groupBy, sum } from './statistics';
import { glimpseOf } from './value';
import { compareValues, isNumber, timeOf, untagged, valueAt } from './values';

const MOST_BARS = 30;

export interface IMark {
  /** A category, a number, or a time in milliseconds. */
  readonly x: string | number;
  readonly y: number;
  readonly group: string;
}

export interface IChartData {
  readonly marks: readonly IMark[];
  readonly scale: 'category' | 'number' | 'time';
  /** The categories that are drawn, in order. */
  readonly categories: readonly string[];
  readonly groups: readonly string[];
  /** The group that the rarest ones share, if there are too many. */
  readonly pooled?: string;
  /** Whether a bar's groups are stacked. Averages and extremes do not add up, so they are not. */
  readonly isStacked: boolean;
  /** Whether any mark stands for several rows. */
  readonly isAggregated: boolean;
  /** How many rows lack a value to draw. */
  readonly skippedRows: number;
  /** How many of the smallest bars have no room. */
  readonly skippedBars: number;
}

const AGGREGATORS: Record<IChart['aggregate'], (values: readonly number[]) => number> = {
  sum,
  mean: values => sum(values) / values.length,
  min: values => values.reduce((a, b) => Math.min(a, b)),
  max: values => values.reduce((a, b) => Math.max(a, b))
};

/** @param others The name of the group that the rarest ones share. */
export function chartData(
  items: readonly JsonValue[],
  chart: IChart,
  xKind: ColumnKind,
  others: string
): IChartData {
  const { kind } = chart;
  const isCategorical = kind === 'bar' || xKind === 'text';
  const scale = isCategorical ? 'category' : xKind === 'time' ? 'time' : 'number';
  const readX = { category: nameAt, number: numberAt, time: timeAt }[scale];
  const rows = items.flatMap(item => {
    const x = readX(item, chart.x);
    const y = chart.y ? numberAt(item, chart.y) : 1;
    const group = chart.group ? nameAt(item, chart.group) : '';
    return x === undefined || y === undefined ? [] : { x, y, group };
  });

  const bySize = [...groupBy(rows, row => row.group)].sort((a, b) => b[1].length - a[1].length);
  const room = bySize.length > MOST_GROUPS ? MOST_GROUPS - 1 : MOST_GROUPS;
  // In order of name, so that a group keeps its colour as rows arrive.
  const named = bySize
    .slice(0, room)
    .map(([name]) => name)
    .sort(byName);
  const grouped = rows.map(row => (named.includes(row.group) ? row : { ...row, group: others }));

  const aggregate = AGGREGATORS[chart.y ? chart.aggregate : 'sum'];
  const merge = (marks: readonly IMark[], keyOf: (mark: IMark) => string): IMark[] =>
    [...groupBy(marks, keyOf).values()].map(alike => ({
      ...alike[0],
      y: aggregate(alike.map(({ y }) => y))
    }));
  const marks =
    kind === 'bar' || kind === 'line'
      ? merge(grouped, ({ x, group }) => JSON.stringify([x, group]))
      : grouped;

  const all = isCategorical ? merge(rows, ({ x }) => String(x)) : [];
  const kept = kind === 'bar' ? all.sort((a, b) => b.y - a.y).slice(0, MOST_BARS) : all;
  const categories = kept.map(({ x }) => String(x));
  if (kind === 'line' || xKind === 'time') {
    categories.sort(byName);
  } else if (xKind === 'number') {
    categories.sort((a, b) => compareValues(Number(a), Number(b)));
  }
  const places = new Map(categories.map((name, place) => [name, place]));
  const placeOf = ({ x }: IMark): number => (typeof x === 'number' ? x : (places.get(x) ?? NaN));
  return {
    marks: marks
      .filter(mark => !Number.isNaN(placeOf(mark)))
      .sort((a, b) => placeOf(a) - placeOf(b)),
    scale,
    categories,
    groups: bySize.length > room ? [...named, others] : named,
    pooled: bySize.length > room ? others : undefined,
    isStacked: !chart.y || chart.aggregate === 'sum' || bySize.length < 2,
    isAggregated: marks.length < rows.length,
    skippedRows: items.length - rows.length,
    skippedBars: all.length - kept.length
  };
}

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function nameAt(item: JsonValue, path: ColumnPath): string {
  return glimpseOf(valueAt(item, path) ?? null);
}

function numberAt(item: JsonValue, path: ColumnPath): number | undefined {
  const value = untagged(valueAt(item, path));
  return isNumber(value) && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

function timeAt(item: JsonValue, path: ColumnPath): number | undefined {
  return timeOf(untagged(valueAt(item, path)));
}
