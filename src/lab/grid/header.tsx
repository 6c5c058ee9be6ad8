import type { TranslationBundle } from '@jupyterlab/translation';
import { caretRightIcon, ellipsesIcon, filterIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

import { keyOf, type IGridColumn } from './columns';
import { isSortable } from './menus';
import type { GridModel } from './model';
import { below, type IPoint } from './popover';

interface IHeaderCellProps {
  readonly grid: GridModel;
  readonly column: IGridColumn;
  readonly width: number;
  /** What every cell of the table has: its id, its place and how it becomes active. */
  readonly cell: React.HTMLAttributes<HTMLElement>;
  readonly onMenu: (at: IPoint) => void;
  readonly onResize: (width: number) => void;
  readonly trans: TranslationBundle;
}

/** What a click on a column's name does. `adds` keeps the sort by other columns. */
export function activateColumn(grid: GridModel, column: IGridColumn, adds: boolean): void {
  if (isSortable(column)) {
    grid.cycleSort(column, adds);
  } else if (column.kind === 'object') {
    grid.setExpanded(column.path, true);
  }
}

/** The parts in it are for the mouse. The table's keys do the same. */
export function HeaderCell(props: IHeaderCellProps): React.JSX.Element {
  const { grid, column, width, cell, onMenu, onResize, trans } = props;
  const { path, kind, label, type } = column;
  const sort = grid.sortOf(column);
  const isFiltered = grid.state.filters.some(filter => keyOf(filter.path) === column.key);
  const MenuIcon = (isFiltered ? filterIcon : ellipsesIcon).react;
  const dragOrigin = React.useRef(0);
  return (
    <div
      {...cell}
      role="columnheader"
      aria-sort={sort && (sort.descending ? 'descending' : 'ascending')}
    >
      <span
        className="jp-CosmosGrid-name"
        title={type ? `${label}: ${type}` : label}
        onClick={event => activateColumn(grid, column, event.shiftKey)}
      >
        <span>
          {path.length > 1 && (
            <span className="jp-CosmosGrid-parent">{path.slice(0, -1).join('.')}.</span>
          )}
          {path.at(-1)}
        </span>
        {kind === 'object' && <caretRightIcon.react tag="span" className="jp-CosmosIcon" />}
      </span>
      <span
        className="jp-CosmosGrid-menu"
        data-filtered={isFiltered}
        title={trans.__('Filter, sort or hide')}
        aria-hidden
        onClick={({ currentTarget }) => onMenu(below(currentTarget.parentElement ?? currentTarget))}
      >
        <MenuIcon tag="span" className="jp-CosmosIcon" />
      </span>
      <span
        className="jp-CosmosGrid-resizer"
        onPointerDown={event => {
          event.currentTarget.setPointerCapture(event.pointerId);
          dragOrigin.current = event.clientX - width;
        }}
        onPointerMove={event => {
          if (event.currentTarget.hasPointerCapture(event.pointerId)) {
            onResize(event.clientX - dragOrigin.current);
          }
        }}
      />
    </div>
  );
}
