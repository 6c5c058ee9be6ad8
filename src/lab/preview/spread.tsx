import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { Spread } from '../../core/schema/report';
import { keyText } from '../../core/schema/spread';
import { formatNumber } from '../common/format';
import { Notice } from '../components/notice';
import { Columns, formatShare } from './figures';

interface ISpreadProps {
  readonly spread: Spread;
  readonly sampled: number;
  readonly trans: TranslationBundle;
}

/** How evenly the sample spreads over the partition key. */
export function KeySpreadView({ spread, sampled, trans }: ISpreadProps): React.JSX.Element {
  const { paths, distinct, top, isWhole, warning } = spread;
  const bars = top.map(({ value, count }) => ({ label: keyText(value), count }));
  const [{ label, count } = { label: '', count: 0 }] = bars;
  const keys = trans._n('%2 key', '%2 keys', distinct, formatNumber(distinct));
  const evenness =
    count * distinct === sampled
      ? trans._n('%2 item each', '%2 items each', count, formatNumber(count))
      : trans.__(
          'the largest, %1, has %2 of the items, where an even share is %3',
          label,
          formatShare(count, sampled, 1),
          formatShare(1, distinct, 1)
        );
  const title = trans.__('Partition key');
  return (
    <section className="jp-CosmosSpread" aria-label={title} data-hot={warning !== undefined}>
      <div>
        <strong>{title}</strong> <code>{paths.join(', ')}</code>
        <p>
          {distinct === 1 ? `${keys} · ${label}` : `${keys} · ${evenness}`}
          {!isWhole && (
            <span>
              {trans.__('The sample is the first items, so the whole may spread differently.')}
            </span>
          )}
        </p>
      </div>
      {count > 1 && distinct > 1 && <Columns bars={bars} total={sampled} />}
      {warning !== undefined && <Notice kind="warning">{warning}</Notice>}
    </section>
  );
}
