// The menus of a column and of a cell.
import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { RowFilter } from '../../core/gestures/rowview';
import { Button } from '../components/button';
import { labelOf, type IGridColumn } from './columns';
import { OPERATORS, operatorLabel, parseFilterValue, type Operator } from './filters';
import type { GridModel } from './model';
import { Actions, Popover, type IPoint } from './popover';
import { pathText, textOf, untagged, type CellValue } from './values';

interface IMenuProps {
  readonly grid: GridModel;
  readonly column: IGridColumn;
  readonly at: IPoint;
  readonly onClose: () => void;
  readonly trans: TranslationBundle;
}

export function ColumnMenu(props: IMenuProps): React.JSX.Element {
  const { grid, column, at, onClose, trans } = props;
  const { path, kind } = column;
  const parent = path.slice(0, -1);
  const sortBy = (descending: boolean) => () => grid.update({ sort: [{ path, descending }] });
  return (
    <Popover label={trans.__('Column %1', column.label)} at={at} onClose={onClose}>
      <div className="jp-CosmosPopover-title">
        {column.label} <span>{column.type}</span>
      </div>
      <FilterForm {...props} />
      <Actions
        onDone={onClose}
        actions={[
          isSortable(column) && [trans.__('Sort ascending'), sortBy(false)],
          isSortable(column) && [trans.__('Sort descending'), sortBy(true)],
          kind === 'object' && [
            trans.__('Expand into columns'),
            () => grid.setExpanded(path, true)
          ],
          parent.length > 0 && [
            trans.__('Collapse %1', labelOf(parent)),
            () => grid.setExpanded(parent, false)
          ],
          [trans.__('Copy path'), () => Clipboard.copyToSystem(pathText(path))],
          grid.visibleColumns.length > 1 && [
            trans.__('Hide column'),
            () => grid.setHidden(column, true)
          ]
        ]}
      />
    </Popover>
  );
}

export function isSortable({ kind }: IGridColumn): boolean {
  return kind !== 'object' && kind !== 'array';
}

function FilterForm({ grid, column, onClose, trans }: IMenuProps): React.JSX.Element {
  const { path, kind } = column;
  const [operator, setOperator] = React.useState<Operator>(OPERATORS[kind][0]);
  const [text, setText] = React.useState('');
  const [isRefused, setRefused] = React.useState(false);
  const takesValue = operator !== 'is-null' && operator !== 'is-not-null';
  const filterOf = (): RowFilter | undefined => {
    if (!takesValue) {
      return { path, operator };
    }
    if (operator === 'contains') {
      return { path, operator, value: text };
    }
    const value = parseFilterValue(text, kind);
    return value === undefined ? undefined : { path, operator, value };
  };
  const submit = (event: React.FormEvent): void => {
    event.preventDefault();
    const filter = filterOf();
    setRefused(!filter);
    if (filter) {
      grid.addFilter(filter);
      onClose();
    }
  };
  return (
    <form className="jp-CosmosPopover-filter" onSubmit={submit}>
      <select
        className="jp-CosmosInput"
        aria-label={trans.__('Condition')}
        value={operator}
        onChange={({ target }) => setOperator(OPERATORS[kind][target.selectedIndex] ?? operator)}
      >
        {OPERATORS[kind].map(one => (
          <option key={one} value={one}>
            {operatorLabel(one, trans)}
          </option>
        ))}
      </select>
      {takesValue && (
        <input
          className="jp-CosmosInput"
          aria-label={trans.__('Value')}
          aria-invalid={isRefused}
          placeholder={textOf(untagged(column.sample[0])).slice(0, 40)}
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      )}
      <Button type="submit">{trans.__('Filter')}</Button>
      {isRefused && (
        <div className="jp-CosmosField-problem" data-kind="error" role="alert">
          {kind === 'number' ? trans.__('Type a number.') : trans.__('Type true or false.')}
        </div>
      )}
    </form>
  );
}

export function CellMenu(
  props: IMenuProps & { value: CellValue; onOpen: () => void }
): React.JSX.Element {
  const { grid, column, value, at, onOpen, onClose, trans } = props;
  const { path } = column;
  const plain = untagged(value) ?? null;
  const filterBy = (keeps: boolean) => () =>
    grid.addFilter(
      typeof plain === 'object'
        ? { path, operator: keeps ? 'is-null' : 'is-not-null' }
        : { path, operator: keeps ? '=' : '!=', value: plain }
    );
  const canFilter =
    typeof plain === 'number'
      ? Number.isFinite(plain)
      : plain === null || typeof plain !== 'object';
  return (
    <Popover label={trans.__('Value of %1', column.label)} at={at} onClose={onClose}>
      <Actions
        onDone={onClose}
        actions={[
          [trans.__('Open row'), onOpen],
          [trans.__('Copy value'), () => Clipboard.copyToSystem(textOf(value, 2))],
          [trans.__('Copy path'), () => Clipboard.copyToSystem(pathText(path))],
          canFilter && [trans.__('Keep rows with this value'), filterBy(true)],
          canFilter && [trans.__('Leave out rows with this value'), filterBy(false)]
        ]}
      />
    </Popover>
  );
}
