import { closeIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

import { formatNumber } from '../common/format';
import { labelOf } from './columns';
import { describeFilter } from './filters';
import type { IGridProps } from './table';

interface IViewBarProps extends IGridProps {
  /** What the filters, the sort and the chart cover, such as "the 100 loaded items only". */
  readonly scope: string;
  readonly isChart: boolean;
  /** A way to widen the scope. */
  readonly children?: React.ReactNode;
}

/**
 * The filters and the sort, and which rows they and the chart cover. It goes below the rows, or it
 * would push a column's name away between two clicks.
 */
export function ViewBar(props: IViewBarProps): React.JSX.Element | null {
  const { grid, scope, isChart, children, trans } = props;
  const { filters, sort } = grid.state;
  const bar = React.useRef<HTMLDivElement>(null);
  if (filters.length + sort.length === 0 && !isChart && !children) {
    return null;
  }
  const chip = (text: string, remove: () => void, key: number): React.JSX.Element => (
    <button
      key={key}
      className="jp-CosmosChip"
      title={trans.__('Remove %1', text)}
      aria-label={trans.__('Remove %1', text)}
      onClick={() => {
        // The button goes, and the focus would fall to the page.
        bar.current?.parentElement?.querySelector<HTMLElement>('[role="grid"], select')?.focus();
        remove();
      }}
    >
      <span>{text}</span>
      <closeIcon.react tag="span" className="jp-CosmosIcon" />
    </button>
  );
  const count = grid.rows.length;
  return (
    <div ref={bar} className="jp-CosmosViewBar" tabIndex={-1}>
      {filters.map((filter, index) =>
        chip(
          describeFilter(filter, trans),
          () => grid.update({ filters: filters.toSpliced(index, 1) }),
          index
        )
      )}
      {sort.map(({ path, descending }, index) =>
        chip(
          descending
            ? trans.__('%1 descending', labelOf(path))
            : trans.__('%1 ascending', labelOf(path)),
          () => grid.update({ sort: sort.toSpliced(index, 1) }),
          index
        )
      )}
      <span className="jp-CosmosViewBar-scope" role="status">
        {filters.length > 0 &&
          `${trans._n('%2 match', '%2 matches', count, formatNumber(count))} · `}
        {scope}
      </span>
      {children}
    </div>
  );
}
