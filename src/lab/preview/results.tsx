import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { selectsEverything } from '../../core/nosql/api';
import { formatNumber } from '../common/format';
import { Button } from '../components/button';
import { Notice, Placeholder, Spinner } from '../components/notice';
import type { PreviewModel } from './model';

interface IResultsProps {
  readonly model: PreviewModel;
  readonly trans: TranslationBundle;
}

/** What stands in for the items while there are none. */
export function NoItems({ model, trans }: IResultsProps): React.JSX.Element {
  const { results } = model;
  if (!results || results.status === 'loading') {
    return <Placeholder busy>{trans.__('Reading items…')}</Placeholder>;
  }
  if (results.status === 'failed') {
    return (
      <Placeholder>
        <Notice kind="error">{results.error}</Notice>
        <Button onClick={() => void model.run()}>{trans.__('Try again')}</Button>
      </Placeholder>
    );
  }
  if (results.status === 'cancelled') {
    return <Placeholder>{trans.__('Cancelled. Run the query to start again.')}</Placeholder>;
  }
  if (!results.complete) {
    return <Placeholder>{trans.__('No item was found yet. Load more to go on.')}</Placeholder>;
  }
  if (model.fromStore) {
    return <Placeholder>{trans.__('The analytical store has no rows.')}</Placeholder>;
  }
  return (
    <Placeholder>
      {selectsEverything(model.query)
        ? trans.__(
            'This container is empty. Right-click it in the panel to write a DataFrame to it.'
          )
        : trans.__('No items match this query.')}
    </Placeholder>
  );
}

/** How many items came and what they cost, and the way to more. */
export function ResultsSummary({ model, trans }: IResultsProps): React.JSX.Element | null {
  const { results } = model;
  if (!results) {
    return null;
  }
  const { status, items, requestCharge, capped, complete, error } = results;
  const isInterrupted = items.length > 0 && (status === 'cancelled' || status === 'failed');
  const parts = [
    trans._n('%2 item', '%2 items', items.length, formatNumber(items.length)),
    trans.__('%1 RU', formatNumber(requestCharge, 2)),
    complete && items.length > 0 && trans.__('no more'),
    status === 'ready' && capped && trans.__('stopped at the RU cap'),
    isInterrupted && (error ?? trans.__('cancelled; run the query to start again'))
  ];
  return (
    <>
      <span className="jp-CosmosPreview-summary" role="status">
        {status === 'loading' && <Spinner />}
        {parts.filter(Boolean).join(' · ')}
      </span>
      {/* It stays while a page loads, so that it keeps the focus. */}
      {(model.canLoadMore || (status === 'loading' && items.length > 0)) && (
        <Button aria-disabled={!model.canLoadMore} onClick={() => void model.loadMore()}>
          {trans.__('Load more')}
        </Button>
      )}
    </>
  );
}
