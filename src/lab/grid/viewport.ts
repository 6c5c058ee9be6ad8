import {
  defaultRangeExtractor,
  useVirtualizer,
  type Range,
  type VirtualItem
} from '@tanstack/react-virtual';
import * as React from 'react';

import { HEADER_HEIGHT, HEADER_ROW, ROW_HEIGHT, type ICellPlace } from './layout';

interface IViewportOptions {
  readonly scroller: React.RefObject<HTMLElement>;
  readonly rowCount: number;
  readonly widths: readonly number[];
  /** The width of the row numbers, which stay in view. */
  readonly gutter: number;
  /** It is drawn even when out of view, so that a screen reader keeps its place. */
  readonly active: ICellPlace;
}

interface IViewport {
  readonly rows: readonly VirtualItem[];
  readonly columns: readonly VirtualItem[];
  readonly width: number;
  readonly height: number;
  readonly reveal: (place: ICellPlace) => void;
}

/** The rows and columns to draw: those in view, and a few around them. */
export function useViewport(options: IViewportOptions): IViewport {
  const { scroller, rowCount, widths, gutter, active } = options;
  // eslint-disable-next-line react-hooks/incompatible-library -- we do not use React's compiler
  const rows = useVirtualizer({
    count: rowCount,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: HEADER_HEIGHT,
    overscan: 6,
    rangeExtractor: useRangeWith(active.row)
  });
  const columns = useVirtualizer({
    horizontal: true,
    count: widths.length,
    getScrollElement: () => scroller.current,
    estimateSize: index => widths[index] ?? 0,
    paddingStart: gutter,
    overscan: 3,
    rangeExtractor: useRangeWith(active.column)
  });
  React.useLayoutEffect(() => columns.measure(), [columns, widths]);
  // A node that is taken out of the page and put back is at its top again, with no event.
  const isShown = Boolean(rows.scrollRect?.height);
  React.useEffect(() => {
    const node = scroller.current;
    if (isShown && node?.scrollTop === 0 && (rows.scrollOffset || columns.scrollOffset)) {
      node.dispatchEvent(new Event('scroll'));
    }
  }, [scroller, rows, columns, isShown]);

  return {
    rows: rows.getVirtualItems(),
    columns: columns.getVirtualItems(),
    width: columns.getTotalSize(),
    height: Math.max(rows.getTotalSize(), HEADER_HEIGHT),
    reveal: ({ row, column }) => {
      const node = scroller.current;
      const left = widths.slice(0, column).reduce((sum, width) => sum + width, 0);
      if (node) {
        const right = left + gutter + (widths[column] ?? 0);
        node.scrollLeft = Math.min(Math.max(node.scrollLeft, right - node.clientWidth), left);
      }
      if (node && row !== HEADER_ROW) {
        const top = row * ROW_HEIGHT;
        const bottom = top + HEADER_HEIGHT + ROW_HEIGHT;
        node.scrollTop = Math.min(Math.max(node.scrollTop, bottom - node.clientHeight), top);
      }
    }
  };
}

function useRangeWith(index: number): (range: Range) => number[] {
  return React.useCallback(
    range => {
      const indexes = defaultRangeExtractor(range);
      const isExtra = index >= 0 && index < range.count && !indexes.includes(index);
      return isExtra ? [...indexes, index].sort((a, b) => a - b) : indexes;
    },
    [index]
  );
}
