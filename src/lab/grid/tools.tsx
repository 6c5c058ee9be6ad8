import { downloadIcon, listIcon, type LabIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

import { formatNumber } from '../common/format';
import { Button } from '../components/button';
import { Checkbox } from '../components/field';
import { download } from './download';
import { Actions, below, Popover, type IPoint } from './popover';
import type { IGridProps } from './table';

/** Items that use names as data can have thousands of columns. The search finds the rest. */
const MOST_LISTED = 300;

/** The buttons that choose columns and export. */
export function GridTools(props: IGridProps & { fileName: string }): React.JSX.Element {
  const { grid, fileName, trans } = props;
  const [all, visible] = [grid.columns.length, grid.visibleColumns.length];
  const count = grid.rows.length;
  return (
    <div className="jp-CosmosGridTools">
      <Tool
        icon={listIcon}
        label={visible < all ? trans.__('Columns (%1 of %2)', visible, all) : trans.__('Columns')}
        disabled={all === 0}
      >
        {() => <ColumnList {...props} />}
      </Tool>
      <Tool icon={downloadIcon} label={trans.__('Export')} disabled={count === 0}>
        {close => (
          <>
            <div className="jp-CosmosPopover-title">
              {trans._n(
                'The %2 row that shows',
                'The %2 rows that show',
                count,
                formatNumber(count)
              )}
            </div>
            <Actions
              onDone={close}
              actions={[
                [trans.__('Export CSV'), () => download(grid, fileName, 'csv')],
                [trans.__('Export JSON'), () => download(grid, fileName, 'json')]
              ]}
            />
          </>
        )}
      </Tool>
    </div>
  );
}

function Tool(props: {
  icon: LabIcon;
  label: string;
  disabled: boolean;
  children: (close: () => void) => React.ReactNode;
}): React.JSX.Element {
  const { icon, label, disabled, children } = props;
  const [at, setAt] = React.useState<IPoint>();
  const close = (): void => setAt(undefined);
  return (
    <>
      <Button
        {...{ icon, disabled }}
        className="jp-mod-quiet"
        aria-haspopup="dialog"
        aria-expanded={at !== undefined}
        onClick={event => setAt(at ? undefined : below(event.currentTarget))}
      >
        {label}
      </Button>
      {at && (
        <Popover label={label} at={at} onClose={close}>
          {children(close)}
        </Popover>
      )}
    </>
  );
}

function ColumnList({ grid, trans }: IGridProps): React.JSX.Element {
  const [search, setSearch] = React.useState('');
  const { hidden } = grid.state;
  const found = grid.columns.filter(({ label }) =>
    label.toLowerCase().includes(search.toLowerCase())
  );
  const keys = new Set(found.map(({ key }) => key));
  const others = hidden.filter(key => !keys.has(key));
  return (
    <>
      <div className="jp-CosmosPopover-filter">
        <input
          className="jp-CosmosInput"
          aria-label={trans.__('Find a column')}
          placeholder={trans.__('Find a column')}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <Button onClick={() => grid.update({ hidden: others })}>{trans.__('All')}</Button>
        <Button onClick={() => grid.update({ hidden: [...others, ...keys] })}>
          {trans.__('None')}
        </Button>
      </div>
      <div className="jp-CosmosPopover-list">
        {found.slice(0, MOST_LISTED).map(column => (
          <Checkbox
            key={column.key}
            label={column.label}
            checked={!hidden.includes(column.key)}
            onChange={isShown => grid.setHidden(column, !isShown)}
          />
        ))}
        {found.length > MOST_LISTED &&
          trans.__('%1 more', formatNumber(found.length - MOST_LISTED))}
      </div>
    </>
  );
}
