import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { VirtualItem } from '@tanstack/react-virtual';
import * as React from 'react';

import type { IGridColumn } from './columns';
import { activateColumn, HeaderCell } from './header';
import { ItemPane } from './itempane';
import {
  allowedWidth,
  clampPlace,
  fittedWidth,
  HEADER_HEIGHT,
  HEADER_ROW,
  placeAfterKey,
  ROW_HEIGHT,
  rowNumberWidth,
  type ICellPlace
} from './layout';
import { CellMenu, ColumnMenu } from './menus';
import type { GridModel } from './model';
import { below, type IPoint } from './popover';
import { Value } from './value';
import { isNested, textOf, valueAt, type CellValue } from './values';
import { useViewport } from './viewport';

export interface IGridProps {
  readonly grid: GridModel;
  readonly trans: TranslationBundle;
}

const RESIZE_STEPS: Partial<Record<string, number>> = { ArrowLeft: -20, ArrowRight: 20 };

/** The rows as a table, which is one tab stop, and beside it the row that is open. */
export function GridTable({ grid, trans }: IGridProps): React.JSX.Element {
  const { items, rows, visibleColumns: columns, state } = grid;
  const id = React.useId();
  const scroller = React.useRef<HTMLDivElement>(null);
  const last = { row: rows.length - 1, column: columns.length - 1 };
  const [wanted, setWanted] = React.useState<ICellPlace>({ row: HEADER_ROW, column: 0 });
  const active = clampPlace(wanted, last);
  const activeColumn = columns[active.column];
  const [menu, setMenu] = React.useState<React.ReactNode>();
  const widths = Private.useWidths(columns, state.widths);
  const gutter = rowNumberWidth(items.length);
  const viewport = useViewport({ scroller, rowCount: rows.length, widths, gutter, active });
  React.useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [state.filters, state.sort]);

  const idOf = ({ row, column }: ICellPlace): string => `${id}${row}:${column}`;
  const contentOf = (place: ICellPlace) => {
    const row = rows[place.row] ?? -1;
    const [item, path] = [items[row], columns[place.column]?.path];
    return item === undefined || !path ? undefined : { item, row, path };
  };
  const valueOf = (place: ICellPlace): CellValue => {
    const content = contentOf(place);
    return content && valueAt(content.item, content.path);
  };
  const open = (place: ICellPlace): void => grid.update({ opened: contentOf(place) });
  const activate = (place: ICellPlace): void => {
    setWanted(place);
    if (state.opened && place.row !== HEADER_ROW) {
      open(place);
    }
  };
  const resize = ({ key }: IGridColumn, width: number): void =>
    grid.update({ widths: { ...state.widths, [key]: allowedWidth(width) } });
  const showMenu = (place: ICellPlace, at?: IPoint): void => {
    const [column, cell] = [columns[place.column], document.getElementById(idOf(place))];
    if (column && cell) {
      const shared = { grid, column, at: at ?? below(cell), onClose: () => setMenu(null), trans };
      setMenu(
        place.row === HEADER_ROW ? (
          <ColumnMenu key={column.key} {...shared} />
        ) : (
          <CellMenu {...shared} value={valueOf(place)} onOpen={() => open(place)} />
        )
      );
    }
  };

  const actionFor = (event: React.KeyboardEvent): (() => void) | undefined => {
    const { key, shiftKey } = event;
    const isHeader = active.row === HEADER_ROW;
    const hasCommandKey = event.ctrlKey || event.metaKey;
    const step = RESIZE_STEPS[key];
    const pageRows = Math.floor((event.currentTarget.clientHeight - HEADER_HEIGHT) / ROW_HEIGHT);
    const next = placeAfterKey(event, active, pageRows);
    if (!activeColumn || event.altKey) {
      return undefined;
    }
    if (step && shiftKey) {
      return () => resize(activeColumn, (widths[active.column] ?? 0) + step);
    }
    if (next) {
      return () => {
        activate(clampPlace(next, last));
        viewport.reveal(clampPlace(next, last));
      };
    }
    if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) {
      return () => showMenu(active);
    }
    if (key === ' ' && isHeader) {
      return () => activateColumn(grid, activeColumn, shiftKey);
    }
    if ((key === 'Enter' || key === ' ') && !shiftKey && !hasCommandKey) {
      return () => (isHeader ? showMenu(active) : open(active));
    }
    if (key === 'c' && hasCommandKey) {
      return () =>
        Clipboard.copyToSystem(isHeader ? activeColumn.label : textOf(valueOf(active), 2));
    }
    return key === 'Escape' && state.opened ? () => grid.update({ opened: undefined }) : undefined;
  };

  const cellProps = (row: number, { index, start, size }: VirtualItem) => {
    const place = { row, column: index };
    return {
      id: idOf(place),
      'aria-colindex': index + 2,
      'data-active': (row === active.row && index === active.column) || undefined,
      'data-column': columns[index]?.kind,
      style: { left: start, width: size },
      onMouseDown: () => activate(place),
      onContextMenu: (event: React.MouseEvent) => {
        // Shift gives the browser's own menu, as everywhere in JupyterLab.
        if (!event.shiftKey) {
          event.preventDefault();
          event.stopPropagation();
          showMenu(place, { x: event.clientX, y: event.clientY });
        }
      }
    };
  };
  const numberProps = {
    'aria-colindex': 1,
    className: 'jp-CosmosGrid-number',
    style: { width: gutter }
  };

  return (
    <div className="jp-CosmosGrid">
      <div
        ref={scroller}
        className="jp-CosmosGrid-scroller"
        role="grid"
        aria-label={trans.__('Rows')}
        aria-description={trans.__('Enter opens a row, or the menu of a column. Space sorts.')}
        aria-readonly
        aria-rowcount={rows.length + 1}
        aria-colcount={columns.length + 1}
        aria-activedescendant={viewport.columns.length > 0 ? idOf(active) : undefined}
        tabIndex={0}
        onKeyDown={event => {
          const action = actionFor(event);
          if (action) {
            event.preventDefault();
            event.stopPropagation();
            action();
          }
        }}
      >
        <div role="rowgroup" style={{ width: viewport.width, height: viewport.height }}>
          <div
            role="row"
            aria-rowindex={1}
            className="jp-CosmosGrid-header"
            style={{ height: HEADER_HEIGHT }}
          >
            <div {...numberProps} role="columnheader" aria-label={trans.__('Row')} />
            {viewport.columns.map(slot => {
              const column = columns[slot.index];
              return (
                column && (
                  <HeaderCell
                    key={column.key}
                    {...{ grid, column, trans }}
                    width={slot.size}
                    cell={cellProps(HEADER_ROW, slot)}
                    onMenu={at => showMenu({ row: HEADER_ROW, column: slot.index }, at)}
                    onResize={width => resize(column, width)}
                  />
                )
              );
            })}
          </div>
          {viewport.rows.map(({ index: row, start, size }) => (
            <div
              key={row}
              role="row"
              aria-rowindex={row + 2}
              data-open={(state.opened && row === active.row) || undefined}
              style={{ top: start, height: size }}
            >
              <div
                {...numberProps}
                role="rowheader"
                title={trans.__('Open row')}
                onClick={() => {
                  setWanted({ ...active, row });
                  open({ ...active, row });
                }}
              >
                {(rows[row] ?? 0) + 1}
              </div>
              {viewport.columns.map(slot => {
                const place = { row, column: slot.index };
                const value = valueOf(place);
                return (
                  <div
                    key={slot.index}
                    {...cellProps(row, slot)}
                    role="gridcell"
                    onClick={isNested(value) ? () => open(place) : undefined}
                    onDoubleClick={() => open(place)}
                  >
                    <Value value={value} trans={trans} />
                  </div>
                );
              })}
            </div>
          ))}
        </div>
      </div>
      {state.opened && (
        <ItemPane
          {...state.opened}
          trans={trans}
          onClose={() => {
            grid.update({ opened: undefined });
            scroller.current?.focus();
          }}
        />
      )}
      {menu}
    </div>
  );
}

namespace Private {
  /** Each column's chosen width, or else the one that it first got, so that new rows move none. */
  export function useWidths(
    columns: readonly IGridColumn[],
    chosen: Readonly<Record<string, number>>
  ): number[] {
    const [fitted] = React.useState(() => new Map<string, number>());
    return React.useMemo(
      () =>
        columns.map(column => {
          const width = fitted.get(column.key) ?? fittedWidth(column);
          if (column.sample.length > 0) {
            fitted.set(column.key, width);
          }
          return chosen[column.key] ?? width;
        }),
      [columns, chosen, fitted]
    );
  }
}
