import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { formatNumber } from '../common/format';
import { useRequest } from '../components/hooks';
import { Notice, Placeholder } from '../components/notice';
import { canDraw, chartColumns, suggestChart, type IChart } from './chartchoice';
import { aggregateLabels, ChartControls, kindLabels } from './chartcontrols';
import { chartData, type IChartData } from './chartdata';
import { keyOf, labelOf } from './columns';
import type { IDrawing } from './plot';
import type { IGridProps } from './table';

/** Mid tones, which stand out from a light page and from a dark one. */
const COLORS = [
  '#3f83d8',
  '#e8912d',
  '#3ca370',
  '#dd5a5a',
  '#9a72dd',
  '#35aebc',
  '#d670ad',
  '#a9a832',
  '#b07d56',
  '#7fb8ec',
  '#84cf7d',
  '#8f949c'
];

/** How many marks a screen reader is told of. The table has the rest. */
const SPOKEN_MARKS = 30;

/** A chart of the rows that pass the filters. */
export function GridChart({ grid, trans }: IGridProps): React.JSX.Element {
  const { items, rows, visibleColumns } = grid;
  const chosen = grid.state.chart;
  const columns = React.useMemo(() => chartColumns(items, visibleColumns), [items, visibleColumns]);
  const content = React.useMemo(() => {
    const chart = chosen && canDraw(chosen, columns) ? chosen : suggestChart(items, columns);
    const x = chart && columns.find(({ key }) => key === keyOf(chart.x));
    if (!chart || !x) {
      return undefined;
    }
    const shown = rows.map(row => items[row] ?? null);
    const data = chartData(shown, chart, x.kind, trans.__('(others)'));
    return { chart, data, labels: Private.labelsOf(chart, data, trans), colors: COLORS };
  }, [chosen, columns, items, rows, trans]);
  if (!content) {
    return <Placeholder>{trans.__('No column has numbers, text or times to draw.')}</Placeholder>;
  }

  const { chart, data, labels } = content;
  const { skippedRows, skippedBars } = data;
  const notes = [
    skippedRows > 0 &&
      trans._n(
        '%2 row has no value to draw.',
        '%2 rows have no value to draw.',
        skippedRows,
        formatNumber(skippedRows)
      ),
    skippedBars > 0 &&
      trans.__(
        'The %1 largest of %2 bars are drawn.',
        data.categories.length,
        formatNumber(data.categories.length + skippedBars)
      )
  ].filter(Boolean);
  return (
    <div className="jp-CosmosChart">
      <ChartControls
        {...{ chart, items, columns, trans }}
        onChange={next => grid.update({ chart: next })}
      />
      {chart.group && (
        <ul className="jp-CosmosChart-legend" aria-label={labels.group}>
          {data.groups.map((group, index) => (
            <li key={group} title={group}>
              <i style={{ background: COLORS[index] }} />
              {group}
            </li>
          ))}
        </ul>
      )}
      {data.marks.length > 0 ? (
        <Figure content={content} label={Private.describe(content, trans)} />
      ) : (
        <Placeholder>{trans.__('No row has values to draw.')}</Placeholder>
      )}
      {notes.length > 0 && <div className="jp-CosmosChart-notes">{notes.join(' ')}</div>}
    </div>
  );
}

type Content = Omit<IDrawing, 'width' | 'height'>;

function Figure({ content, label }: { content: Content; label: string }): React.JSX.Element {
  const library = useRequest(() => import('./plot'));
  const ref = React.useRef<HTMLDivElement>(null);
  React.useEffect(() => {
    const node = ref.current;
    if (!node || library.status !== 'ready') {
      return;
    }
    // It reports once at the start too. A hidden tab has no size.
    const observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = node;
      if (width > 0) {
        node.replaceChildren(library.value.draw({ ...content, width, height }));
      }
    });
    observer.observe(node, { box: 'border-box' });
    return () => observer.disconnect();
  }, [library, content]);
  return library.status === 'failed' ? (
    <Notice kind="error">{library.message}</Notice>
  ) : (
    <div
      ref={ref}
      className="jp-CosmosChart-figure"
      role="img"
      aria-label={label}
      style={{ minHeight: Private.leastHeight(content) }}
    />
  );
}

namespace Private {
  export function leastHeight({ chart, data }: Content): number {
    const band = data.isStacked ? 18 : data.groups.length * 8 + 10;
    return Math.max(280, chart.kind === 'bar' ? 58 + data.categories.length * band : 0);
  }

  export function labelsOf(
    chart: IChart,
    data: IChartData,
    trans: TranslationBundle
  ): IDrawing['labels'] {
    const name = chart.y ? labelOf(chart.y) : trans.__('Rows');
    const aggregate = aggregateLabels(trans)[chart.aggregate];
    const y = chart.y && data.isAggregated ? trans.__('%1 of %2', aggregate, name) : name;
    return { x: labelOf(chart.x), y, group: labelOf(chart.group ?? []) };
  }

  export function describe({ chart, data, labels }: Content, trans: TranslationBundle): string {
    const title = trans.__('%1: %2 by %3', kindLabels(trans)[chart.kind], labels.y, labels.x);
    const spoken = chart.kind === 'bar' ? data.marks.slice(0, SPOKEN_MARKS) : [];
    const values = spoken.map(
      ({ x, y, group }) => `${[x, group].join(' ').trim()}: ${formatNumber(y, 2)}`
    );
    return [title, ...values].join('. ');
  }
}
