import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { APIS } from '../../core/apis';
import { formatNumber } from '../common/format';
import { ViewBar } from '../grid/viewbar';
import type { PreviewModel } from './model';

interface IScopeProps {
  readonly model: PreviewModel;
  readonly isChart: boolean;
  readonly trans: TranslationBundle;
}

/** Says which items the filters, the sort and the chart cover, and offers the whole container. */
export function Scope({ model, isChart, trans }: IScopeProps): React.JSX.Element {
  const { grid, results, hasAppliedView } = model;
  const { container } = APIS[model.api].words;
  const count = grid.items.length;
  const hasView = grid.state.filters.length + grid.state.sort.length > 0;
  const loadedOnly = trans._n(
    'Covers the %2 loaded item only.',
    'Covers the %2 loaded items only.',
    count,
    formatNumber(count)
  );
  const canWiden = hasAppliedView || (hasView && !results?.complete);
  const wider = canWiden && !model.fromStore ? model.viewQuery : undefined;

  let scope = results?.complete && !hasAppliedView ? trans.__('Covers all items.') : loadedOnly;
  let action: string | undefined;
  if (wider && 'obstacle' in wider) {
    scope = `${loadedOnly} ${wider.obstacle}`;
  } else if (wider && hasView && wider.query === model.query) {
    scope =
      isChart && !results?.complete ? loadedOnly : trans.__('Covers the whole %1.', container);
  } else if (wider) {
    action = hasView
      ? trans.__('Apply to the whole %1', container)
      : trans.__('Take the filters and sort out of the query');
  }
  return (
    <ViewBar {...{ grid, scope, isChart, trans }}>
      {action && (
        <button
          className="jp-CosmosLinkButton"
          title={trans.__('Runs a query, which costs RU')}
          onClick={({ currentTarget }) => {
            // The button goes, and the focus would fall to the page.
            currentTarget.parentElement?.focus();
            void model.applyView();
          }}
        >
          {action}
        </button>
      )}
    </ViewBar>
  );
}
