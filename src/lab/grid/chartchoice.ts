// Which chart to draw. A notebook stores the choice with the output.
import * as z from 'zod';

import type { JsonValue } from '../../core/common/json';
import { expandColumns, keyOf, type ColumnKind, type IGridColumn } from './columns';
import { textOf } from './values';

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
  columns: readonly IGridColumn[],
  wanted?: ChartKind
): IChart | undefined {
  const numbers = columns.filter(({ kind }) => kind === 'number');
  // A fraction is more often a measurement than a whole number is, which may be a code or a year.
  const measures = numbers
    .filter(column => !isIdentifier(column))
    .sort((a, b) => Number(hasFractions(b)) - Number(hasFractions(a)));
  const [measure, second] = [...new Set([...measures, ...numbers])];
  const time = columns.find(({ kind }) => kind === 'time');
  const [category] = columns.filter(isCategory).sort((a, b) => awkwardness(a) - awkwardness(b));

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
  return {
    kind,
    x: x.path,
    y: x === y && kind !== 'scatter' ? undefined : y?.path,
    aggregate: 'mean'
  };
}

function isIdentifier({ path }: IGridColumn): boolean {
  return /^_|(?:^|_)(?:id|ID|Id)$|[a-z]I[dD]$/.test(path.at(-1) ?? '');
}

function hasFractions({ sample }: IGridColumn): boolean {
  return sample.some(value => typeof value !== 'bigint' && !Number.isInteger(value));
}

function distinctCount({ sample }: IGridColumn): number {
  return new Set(sample.map(value => textOf(value))).size;
}

function isCategory(column: IGridColumn): boolean {
  const count = ['text', 'boolean'].includes(column.kind) ? distinctCount(column) : 0;
  return count > 1 && count <= MOST_CATEGORIES;
}

/** Names make better bars than ids, and values that repeat better than ones that do not. */
function awkwardness(column: IGridColumn): number {
  const isUnique = distinctCount(column) === column.sample.length;
  return (
    4 * Number(isIdentifier(column)) + 2 * Number(isUnique) + Number(column.kind === 'boolean')
  );
}
