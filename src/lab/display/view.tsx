import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { TableOutput } from '../../core/contract/kernel';
import { formatNumber } from '../common/format';
import { useModel } from '../components/hooks';
import { Notice } from '../components/notice';
import { Tabs } from '../components/tabs';
import { GridChart } from '../grid/chart';
import { GridTable } from '../grid/table';
import { GridTools } from '../grid/tools';
import { ViewBar } from '../grid/viewbar';
import type { DisplayModel } from './model';

export function Display(props: {
  model: DisplayModel;
  trans: TranslationBundle;
}): React.JSX.Element {
  const { model, trans } = props;
  useModel(model);
  const { grid, table, view, savedRows } = model;
  if (!table) {
    return (
      <Notice kind="warning">
        {trans.__('This table is damaged, or from a newer Cosmos Gestures. Run its cell again.')}
      </Notice>
    );
  }
  const tabs = [
    { id: 'table', label: trans.__('Table') },
    { id: 'chart', label: trans.__('Chart') }
  ] as const;
  const { count, scope } = Private.wordsFor(table, trans);
  return (
    <div onKeyDown={Private.keepFromNotebook}>
      <div className="jp-CosmosDisplay-bar">
        <Tabs
          label={trans.__('Views')}
          tabs={tabs}
          current={view}
          onChange={id => model.setView(id)}
        />
        <span className="jp-CosmosDisplay-count">
          {count}
          {savedRows < table.rows.length &&
            ` · ${trans.__('the notebook saves %1', formatNumber(savedRows))}`}
        </span>
        <GridTools {...{ grid, trans }} fileName="rows" />
      </div>
      <div role="tabpanel" aria-label={tabs.find(({ id }) => id === view)?.label}>
        {view === 'chart' ? <GridChart {...{ grid, trans }} /> : <GridTable {...{ grid, trans }} />}
      </div>
      <ViewBar {...{ grid, scope, trans }} isChart={view === 'chart'} />
    </div>
  );
}

namespace Private {
  export function wordsFor(
    { rows, more, latest }: TableOutput,
    trans: TranslationBundle
  ): { count: string; scope: string } {
    const size = trans._n('%2 row', '%2 rows', rows.length, formatNumber(rows.length));
    if (latest) {
      return {
        count: trans.__('Latest %1', size),
        scope: trans.__('Covers the latest %1 only.', size)
      };
    }
    return more
      ? {
          count: trans.__('First %1; there are more', size),
          scope: trans.__('Covers the first %1 only. display(df, rows=…) loads more.', size)
        }
      : { count: size, scope: trans.__('Covers all rows.') };
  }

  /** In command mode a plain key acts on the cell: X cuts it, and the arrows leave it. */
  export function keepFromNotebook(event: React.KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const isForNotebook =
      ctrlKey || metaKey || altKey || key === 'Escape' || (key === 'Enter' && shiftKey);
    if (!isForNotebook) {
      event.stopPropagation();
    }
  }
}
