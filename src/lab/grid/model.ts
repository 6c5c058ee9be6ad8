import { Signal, type ISignal } from '@lumino/signaling';

import type { JsonValue } from '../../core/common/json';
import type { ColumnPath, IRowView, ISortKey, RowFilter } from '../../core/gestures/rowview';
import type { IChart } from './chartchoice';
import {
  expandColumns,
  keyOf,
  topColumns,
  type IDeclaredColumn,
  type IGridColumn
} from './columns';
import { rowsInView } from './rows';

/** What the user has chosen. Columns go by their keys. */
interface IGridState {
  readonly filters: readonly RowFilter[];
  readonly sort: readonly ISortKey[];
  readonly hidden: readonly string[];
  readonly expanded: readonly string[];
  readonly widths: Readonly<Record<string, number>>;
  /** Absent until the user changes the first choice. */
  readonly chart?: IChart;
  /** What the side pane shows. It holds the item itself, which a stream may soon drop. */
  readonly opened?: { readonly item: JsonValue; readonly row: number; readonly path: ColumnPath };
}

/** Some items, and how the user looks at them. The choices outlast a change of the items. */
export class GridModel {
  get changed(): ISignal<this, void> {
    return this._changed;
  }

  get items(): readonly JsonValue[] {
    return this._items;
  }

  get state(): IGridState {
    return this._state;
  }

  /** The columns, hidden ones included. */
  get columns(): readonly IGridColumn[] {
    const { expanded } = this._state;
    return (this._columns ??= expandColumns(this._items, this._top, ({ key }) =>
      expanded.includes(key)
    ));
  }

  get visibleColumns(): readonly IGridColumn[] {
    return (this._visible ??= this.columns.filter(({ key }) => !this._state.hidden.includes(key)));
  }

  /** Whether the visible columns are other than the items' own. */
  get isReshaped(): boolean {
    const visible = this.visibleColumns;
    return visible.length !== this._top.length || visible.some(({ path }) => path.length > 1);
  }

  /** The places of the items that pass the filters, in the order of the sort. */
  get rows(): readonly number[] {
    const { filters, sort } = this._state;
    return (this._rows ??= rowsInView(this._items, { filters, sort }));
  }

  get view(): IRowView {
    const { filters, sort } = this._state;
    const columns = this.isReshaped ? this.visibleColumns.map(({ path }) => path) : undefined;
    return { columns, filters, sort };
  }

  /** @param declared The columns, where they are known apart from the items. */
  setItems(items: readonly JsonValue[], declared?: readonly IDeclaredColumn[]): void {
    this._items = items;
    this._top = topColumns(items, declared);
    this._columns = this._visible = this._rows = undefined;
    this._changed.emit();
  }

  update(change: Partial<IGridState>): void {
    this._state = { ...this._state, ...change };
    if (change.filters || change.sort) {
      this._rows = undefined;
    }
    if (change.hidden || change.expanded) {
      this._columns = this._visible = undefined;
    }
    this._changed.emit();
  }

  sortOf({ key }: IGridColumn): ISortKey | undefined {
    return this._state.sort.find(({ path }) => keyOf(path) === key);
  }

  /** Go from unsorted to ascending, descending and back. `adds` keeps the other columns' sort. */
  cycleSort(column: IGridColumn, adds = false): void {
    const current = this.sortOf(column);
    const next = current?.descending ? [] : [{ path: column.path, descending: Boolean(current) }];
    const { sort } = this._state;
    const merged = current
      ? sort.flatMap(key => (key === current ? next : key))
      : [...sort, ...next];
    this.update({ sort: adds ? merged : next });
  }

  addFilter(filter: RowFilter): void {
    this.update({ filters: [...this._state.filters, filter] });
  }

  setHidden({ key }: IGridColumn, isHidden: boolean): void {
    this.update({ hidden: Private.toggled(this._state.hidden, key, isHidden) });
  }

  /** Show an object's members as columns, or the object as one again. */
  setExpanded(path: ColumnPath, isExpanded: boolean): void {
    this.update({ expanded: Private.toggled(this._state.expanded, keyOf(path), isExpanded) });
  }

  private _items: readonly JsonValue[] = [];
  private _top: readonly IGridColumn[] = [];
  private _state: IGridState = { filters: [], sort: [], hidden: [], expanded: [], widths: {} };
  private _columns?: readonly IGridColumn[];
  private _visible?: readonly IGridColumn[];
  private _rows?: readonly number[];
  private readonly _changed = new Signal<this, void>(this);
}

namespace Private {
  export function toggled(keys: readonly string[], key: string, isIn: boolean): string[] {
    return [...keys.filter(other => other !== key), ...(isIn ? [key] : [])];
  }
}
