// Draws a chart as SVG, in which the items' text is only ever a text node.
import * as Plot from '@observablehq/plot';

import { formatNumber } from '../common/format';
import type { IChart } from './chartchoice';
import type { IChartData, IMark } from './chartdata';

export interface IDrawing {
  readonly chart: IChart;
  readonly data: IChartData;
  readonly labels: { readonly x: string; readonly y: string; readonly group: string };
  /** A colour for each group. */
  readonly colors: readonly string[];
  readonly width: number;
  readonly height: number;
}

const CHARACTER = 7.4;
const MOST_TICKS = 12;
const BINS = 20;
const FONT_SIZE = 12;

export function draw(drawing: IDrawing): Element {
  const { chart, data, colors, width, height } = drawing;
  const plot = Plot.plot({
    width,
    height,
    marginTop: 28,
    marginRight: 24,
    marginBottom: 42,
    marginLeft: 56,
    color: { type: 'categorical', domain: data.groups, range: colors, label: drawing.labels.group },
    style: { font: 'inherit', fontSize: `${FONT_SIZE}px`, maxWidth: 'none' },
    ...(chart.kind === 'bar' ? bars(drawing) : overAxis(drawing))
  });
  // The element around it describes the chart, and its parts have labels that ARIA does not allow.
  plot.ariaHidden = 'true';
  return plot;
}

/** Bars lie on their sides, so that long names can be read. */
function bars(drawing: IDrawing): Plot.PlotOptions {
  const { data, width, height } = drawing;
  const { marks, categories, groups, isStacked } = data;
  const longest = Math.max(...categories.map(name => name.length));
  const marginLeft = Math.min(longest * CHARACTER + 20, width * 0.4);
  const fits = Math.floor((marginLeft - 12) / CHARACTER);
  const names = {
    domain: categories,
    label: null,
    tickSize: 0,
    padding: 0.2,
    tickFormat: (name: string) => (name.length > fits ? `${name.slice(0, fits - 1)}…` : name)
  };
  const shared = { x: 'y', fill: 'group', ...tooltip(drawing) };
  return {
    // A few bars do not grow to fill a tall page.
    height: Math.min(height, 58 + categories.length * (isStacked ? 44 : groups.length * 24)),
    marginTop: 42,
    marginBottom: 8,
    marginLeft,
    x: {
      ...valueAxis(drawing),
      ticks: Math.max(2, (width - marginLeft) / 90),
      labelAnchor: 'center',
      // Many bars reach below the window.
      axis: 'top'
    },
    ...(isStacked ? { y: names } : { fy: names, y: { domain: groups, axis: null, padding: 0.1 } }),
    marks: [
      Plot.barX(
        marks,
        isStacked ? { ...shared, y: 'x', order: [...groups] } : { ...shared, fy: 'x', y: 'group' }
      ),
      Plot.ruleX([0], { strokeOpacity: 0.4 })
    ]
  };
}

function overAxis(drawing: IDrawing): Plot.PlotOptions {
  const { chart, data, labels, width } = drawing;
  const { marks, scale, categories, groups } = data;
  const x = scale === 'time' ? (mark: IMark) => new Date(mark.x) : 'x';
  const tip = tooltip(drawing);
  const every = Math.ceil(categories.length / Math.min(MOST_TICKS, width / 110));
  const axis: Plot.ScaleOptions = {
    label: labels.x,
    labelAnchor: 'center',
    labelArrow: 'none',
    labelOffset: scale === 'time' ? 48 : 36,
    inset: chart.kind === 'histogram' ? 0 : 8,
    ...(scale === 'category'
      ? {
          type: 'point',
          domain: categories,
          ticks: categories.filter((_, place) => place % every === 0)
        }
      : { type: scale === 'time' ? 'utc' : 'linear', ticks: Math.max(2, width / 110) })
  };
  const dots = { x, y: 'y', fill: 'group' };
  const isPooled = ({ group }: IMark): boolean => group === data.pooled;
  const binText = (bin: IMark[], { x1, x2 }: { x1: number; x2: number }): string =>
    tipText(drawing, { x: x1, y: bin.length, group: bin[0]?.group ?? '' }, x2);
  const drawn = {
    line: () => [
      // A line through the pooled groups would join points that have nothing in common.
      Plot.line(
        marks.filter(mark => !isPooled(mark)),
        { x, y: 'y', stroke: 'group' }
      ),
      Plot.dot(marks.length <= 60 * groups.length ? marks : marks.filter(isPooled), {
        ...dots,
        r: 2.5
      }),
      Plot.tip(marks, Plot.pointer({ x, y: 'y', title: tip.title, ...tipLines(width) }))
    ],
    scatter: () => [
      Plot.dot(marks, { ...dots, r: marks.length > 2000 ? 1.5 : 3.5, fillOpacity: 0.7, ...tip })
    ],
    histogram: () => [
      Plot.rectY(marks, {
        ...Plot.binX<Plot.RectYOptions>(
          { y: 'count', thresholds: BINS, title: binText },
          { x, fill: 'group', order: [...groups] }
        ),
        tip: tipLines(width)
      }),
      Plot.ruleY([0], { strokeOpacity: 0.4 })
    ]
  };
  return {
    marginBottom: scale === 'time' ? 54 : 42,
    x: axis,
    y: { ...valueAxis(drawing), ticks: 6 },
    marks: chart.kind === 'bar' ? [] : drawn[chart.kind]()
  };
}

function valueAxis({ chart, data, labels }: IDrawing): Plot.ScaleOptions {
  const isLarge = data.marks.some(({ y }) => Math.abs(y) >= 1e5);
  const wholeRows = (count: number): string => (Number.isInteger(count) ? formatNumber(count) : '');
  return {
    label: labels.y,
    labelArrow: 'none',
    grid: true,
    nice: true,
    tickFormat: isLarge ? '~s' : chart.y ? undefined : wholeRows
  };
}

function tooltip(drawing: IDrawing): Plot.MarkOptions {
  return { title: (mark: IMark) => tipText(drawing, mark), tip: tipLines(drawing.width) };
}

/** The mark's own values under the columns' names, whichever axis each is on. A bin has an end. */
function tipText({ chart, data, labels }: IDrawing, { x, y, group }: IMark, end?: number): string {
  const xText = (value: IMark['x']): string =>
    data.scale === 'time'
      ? new Date(value).toISOString().replace(/(?:T00:00:00)?\.000Z$/, '')
      : String(value);
  return [
    `${labels.x}: ${(end === undefined ? [x] : [x, end]).map(xText).join(' – ')}`,
    ...(chart.group ? [`${labels.group}: ${group}`] : []),
    `${labels.y}: ${formatNumber(y, Math.abs(y) < 1 ? 8 : 2)}`
  ].join('\n');
}

/** A tooltip opens to one side of its mark, so it is cut off unless it fits in half the chart. */
function tipLines(width: number): Plot.TipOptions {
  return { lineHeight: 1.3, lineWidth: Math.min(30, (width / 2 - 32) / FONT_SIZE) };
}
