import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { Spinner } from '../components/notice';
import type { IStoreEntry } from '../models/stores';
import { describeLosses, describeRows, describeState, formatDuration } from './words';

export interface IStoreProps {
  readonly store: IStoreEntry;
  readonly trans: TranslationBundle;
}

const STATE_KINDS = {
  copying: 'info',
  syncing: 'info',
  current: 'success',
  failed: 'error',
  detached: 'error'
};

/** A store's lines in its container's row. */
export function StoreSummary(props: IStoreProps): React.JSX.Element {
  const { store, trans } = props;
  return (
    <div className="jp-CosmosStore">
      <div className="jp-CosmosStore-line">
        <StateBadge store={store}>{trans.__('store %1', describeState(store, trans))}</StateBadge>
        {store.lostValues > 0 && (
          <span className="jp-CosmosBadge" data-kind="warning">
            {describeLosses(store, trans)}
          </span>
        )}
      </div>
      <CopyProgress {...props} />
      <div>
        {store.isSyncRequested && <Spinner />}
        {describeFigures(props)}
      </div>
      {store.problem && (
        <div className="jp-CosmosStore-problem" data-kind="error">
          {store.problem}
        </div>
      )}
    </div>
  );
}

/** All that `StoreSummary` shows, for a tooltip and for assistive technology. */
export function describeStore(props: IStoreProps): string {
  const { store, trans } = props;
  const parts = [
    describeState(store, trans),
    describeFigures(props),
    store.lostValues > 0 && describeLosses(store, trans),
    store.problem
  ];
  return trans.__('Analytical store: %1', parts.filter(Boolean).join(' · '));
}

export function describeFigures({ store, trans }: IStoreProps): string {
  const rows = describeRows(store, trans);
  return store.lag === undefined ? rows : trans.__('%1 · lag %2', rows, formatDuration(store.lag));
}

export function StateBadge(props: { store: IStoreEntry; children: string }): React.JSX.Element {
  return (
    <span className="jp-CosmosBadge" data-kind={STATE_KINDS[props.store.state]}>
      {props.children}
    </span>
  );
}

export function CopyProgress({ store, trans }: IStoreProps): React.JSX.Element | null {
  const { state, rows, expectedRows = 0 } = store;
  // The bar has no value until there are rows, nor once they pass what was only an estimate.
  const value = rows > 0 && rows <= expectedRows ? rows / expectedRows : undefined;
  return state === 'copying' ? (
    <progress
      className="jp-CosmosStore-progress"
      aria-label={trans.__('First copy')}
      value={value}
    />
  ) : null;
}
