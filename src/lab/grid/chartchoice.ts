// Which chart to draw. A notebook stores the choice with the output.
import * as z from 'zod';

import type { JsonValue } from '../../core/common/json';
import { expandColumns, keyOf, type ColumnKind, type IGridColumn } from './columns';
import { groupBy, sum } from './statistics';
import { textOf, untagged, valueAt } from './values';

export const CHART_KINDS = ['bar', 'line', 'scatter', 'histogram'] as const;
export const AGGREGATES = ['mean', 'sum', 'min', 'max'] as const;

const path = z.array(z.string()).readonly();

export const chartSchema = z.object({
  kind: z.enum(CHART_KINDS),
  x: path,
  /** Without it, rows are counted. */
  y: path.optional(),
  /** How the rows of one bar, or of one point of a line, give one value. */
  aggregate: z.enum(AGGREGATES),
  group: path.optional()
});

export type IChart = z.infer<typeof chartSchema>;
export type ChartKind = IChart['kind'];

const FLAT: readonly ColumnKind[] = ['text', 'boolean', 'time', 'number', 'mixed'];

/** The kinds of column that each chart takes for `x`. */
const X_KINDS: Record<ChartKind, readonly ColumnKind[]> = {
  bar: FLAT,
  line: ['time', 'number', 'text'],
  scatter: ['number', 'time', 'mixed'],
  histogram: ['number', 'time', 'mixed']
};

/** More colours than this cannot be told apart. */
export const MOST_GROUPS = 12;

const SAMPLE_SIZE = 200;
const MOST_CATEGORIES = 50;
const MOST_DEPTH = 3;

/** The columns that a chart can use, members of objects included. */
export function chartColumns(
  items: readonly JsonValue[],
  columns: readonly IGridColumn[]
): IGridColumn[] {
  return expandColumns(items, columns, column => column.path.length < MOST_DEPTH).filter(
    ({ kind, sample }) => FLAT.includes(kind) && sample.length > 0
  );
}

export function columnsForX(kind: ChartKind, columns: readonly IGridColumn[]): IGridColumn[] {
  return columns.filter(column => X_KINDS[kind].includes(column.kind));
}

export function columnsForY(columns: readonly IGridColumn[]): IGridColumn[] {
  return columns.filter(({ kind }) => kind === 'number' || kind === 'mixed');
}

/** Whether the columns have all that a chart names. */
export function canDraw(chart: IChart, columns: readonly IGridColumn[]): boolean {
  return [chart.x, chart.y, chart.group].every(
    one => !one || columns.some(({ key }) => key === keyOf(one))
  );
}

/** A chart that suits the columns: of this kind, or of the kind that suits them best. */
export function suggestChart(
  items: readonly JsonValue[],
  columns: readonly IGridColumn[],
  wanted?: ChartKind
): IChart | undefined {
  const numbers = columns.filter(({ kind }) => kind === 'number');
  // A fraction is more often a measurement than a whole number is, which may be a code or a year.
  const measures = numbers
    .filter(column => !isIdentifier(column))
    .sort((a, b) => Number(hasFractions(b)) - Number(hasFractions(a)));
  const [measure, ...others] = [...new Set([...measures, ...numbers])];

  // Items of several types share a container, so the other columns must occur with the measure.
  const rows = items.filter(item => !measure || has(item, measure)).slice(0, SAMPLE_SIZE);
  const occurs = (column: IGridColumn): boolean => rows.some(row => has(row, column));
  const second = others.find(occurs);
  const time = columns.find(column => column.kind === 'time' && occurs(column));
  const categories = categoriesOf(rows, columns);
  const category = categories[0]?.column;

  let kind: ChartKind = 'bar';
  if (wanted) {
    kind = wanted;
  } else if (time && measures[0]) {
    kind = 'line';
  } else if (!category && measure) {
    kind = second ? 'scatter' : 'histogram';
  }
  const [x, y] = {
    bar: [category ?? columns[0], measures[0]],
    line: [time ?? second ?? columnsForX('line', columns)[0], measure],
    scatter: [second ?? time ?? measure, measure],
    histogram: [measure ?? time, undefined]
  }[kind];
  if (!x || (kind === 'scatter' && !y)) {
    return undefined;
  }
  const series =
    kind === 'line' && y ? categories.find(({ parts }) => areSeries(parts, y)) : undefined;
  return {
    kind,
    x: x.path,
    y: x === y && kind !== 'scatter' ? undefined : y?.path,
    aggregate: 'mean',
    group: series?.column.path
  };
}

function has(item: JsonValue, { path }: IGridColumn): boolean {
  return (valueAt(item, path) ?? null) !== null;
}

function isIdentifier({ path }: IGridColumn): boolean {
  return /^_|(?:^|_)(?:id|ID|Id)$|[a-z]I[dD]$/.test(path.at(-1) ?? '');
}

function hasFractions({ sample }: IGridColumn): boolean {
  return sample.some(value => typeof value !== 'bigint' && !Number.isInteger(value));
}

/** The columns with few values, and each value's rows. Names come before ids, and repeats first. */
function categoriesOf(
  rows: readonly JsonValue[],
  columns: readonly IGridColumn[]
): { column: IGridColumn; parts: JsonValue[][] }[] {
  return columns
    .filter(({ kind }) => kind === 'text' || kind === 'boolean')
    .map(column => {
      const parts = [...groupBy(rows, row => textOf(valueAt(row, column.path))).values()];
      const flaws = [isIdentifier(column), parts.length === rows.length, column.kind === 'boolean'];
      return { column, parts, rank: flaws.reduce((rank, flaw) => rank * 2 + Number(flaw), 0) };
    })
    .filter(({ parts }) => parts.length > 1 && parts.length <= MOST_CATEGORIES)
    .sort((a, b) => a.rank - b.rank);
}

/** Whether each part keeps to a level of its own, as sensors do. One line would zigzag. */
function areSeries(parts: readonly JsonValue[][], { path }: IGridColumn): boolean {
  const scatter = (rows: readonly JsonValue[]): number => {
    const values = rows.map(row => Number(untagged(valueAt(row, path))));
    const mean = sum(values) / values.length;
    return sum(values.map(value => (value - mean) ** 2));
  };
  const rows = parts.flat();
  return (
    parts.length <= Math.min(MOST_GROUPS, rows.length / 3) &&
    sum(parts.map(scatter)) < scatter(rows) / 4
  );
}
