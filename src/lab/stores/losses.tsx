import * as React from 'react';

import { formatNumber } from '../common/format';
import { Notice } from '../components/notice';
import type { IStoreProps } from './summary';
import { describeLosses } from './words';

/** The values that a store has left out or changed, by path. */
export function Losses({ store, trans }: IStoreProps): React.JSX.Element {
  const { losses, lostValues } = store;
  if (lostValues === 0) {
    return <Notice kind="success">{trans.__('No value has been lost.')}</Notice>;
  }
  const unlisted = losses.reduce((rest, { count }) => rest - count, lostValues);
  const summary = [
    trans.__(
      '%1 in the store. Nothing in the container was changed.',
      describeLosses(store, trans)
    ),
    unlisted > 0 && trans.__('Rarer paths, not listed, hold %1 of them.', formatNumber(unlisted))
  ];
  return (
    <>
      <Notice kind="warning">{summary.filter(Boolean).join(' ')}</Notice>
      <div className="jp-CosmosStoreLosses" tabIndex={0}>
        <table className="jp-CosmosTable" aria-label={trans.__('Lost values')}>
          <thead>
            <tr>
              <th scope="col">{trans.__('Path')}</th>
              <th scope="col" data-numeric>
                {trans.__('Values')}
              </th>
              <th scope="col">{trans.__('Example id')}</th>
              <th scope="col">{trans.__('What happened')}</th>
            </tr>
          </thead>
          <tbody>
            {losses.map(({ rule, path, count, exampleId, cause }) => (
              <tr key={`${rule} ${path}`}>
                <th scope="row">{path}</th>
                <td data-numeric>{formatNumber(count)}</td>
                <td>{exampleId}</td>
                <td>{cause}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
