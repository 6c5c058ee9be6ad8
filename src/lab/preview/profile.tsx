// A path's profile: in short for its row, and in full below it.
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { JsonValue } from '../../core/common/json';
import { plainText } from '../../core/schema/extendedjson';
import type { Profile } from '../../core/schema/report';
import { valueText } from '../../core/schema/spread';
import { formatNumber } from '../common/format';
import { BarList, Columns, Shares, formatShare, type IBar } from './figures';

/** Up to so many different values say more than a histogram of them. */
const FEW_VALUES = 5;
const NAMED_VALUES = 3;

interface IProfileProps {
  readonly profile: Profile;
  readonly trans: TranslationBundle;
}

export function ProfileSummary({ profile, trans }: IProfileProps): React.JSX.Element {
  const { counted, distinct = Infinity, range } = profile;
  const bins = Private.binsOf(profile, trans);
  const repeated = Private.topOf(profile).filter(({ count }) => count > 1);
  const hasHistogram = bins.length > 0 && (distinct > FEW_VALUES || range?.of === 'length');
  // A few values that happen to repeat, among many that do not, are no summary.
  const covered = repeated.reduce((sum, { count }) => sum + count, 0);
  const top = distinct <= FEW_VALUES ? Private.topOf(profile) : repeated;
  const hasTop = !hasHistogram && (distinct <= FEW_VALUES || covered * 4 >= counted);
  return (
    <div className="jp-CosmosProfile">
      {hasHistogram && <Columns bars={bins} total={Private.sumOf(bins)} />}
      {hasTop && <Shares bars={top} total={counted} />}
      <span className="jp-CosmosProfile-text">
        {hasTop
          ? top.slice(0, NAMED_VALUES).map(({ label, count }, index) => (
              <span key={index} className="jp-CosmosProfile-value">
                <span title={label}>{label}</span> <span>({formatShare(count, counted)})</span>{' '}
              </span>
            ))
          : range && <RangeText range={range} trans={trans} />}
      </span>
    </div>
  );
}

export function ProfileDetails({ profile, trans }: IProfileProps): React.JSX.Element {
  const { values, counted, distinct = Infinity, range } = profile;
  const top = Private.topOf(profile);
  const bins = distinct > FEW_VALUES ? Private.binsOf(profile, trans) : [];
  const topTitle =
    top[0]?.count === 1 && distinct > top.length
      ? trans.__('First values; none repeats')
      : trans.__('Commonest values');
  const binsTitle = range?.of === 'length' ? trans.__('Lengths') : trans.__('Histogram');
  return (
    <div className="jp-CosmosProfile-details">
      {top.length > 0 && (
        <div>
          <strong>{topTitle}</strong>
          <BarList label={topTitle} bars={top} total={counted} />
        </div>
      )}
      {bins.length > 0 && (
        <div>
          <strong>{binsTitle}</strong>
          <BarList label={binsTitle} bars={bins} total={Private.sumOf(bins)} />
        </div>
      )}
      <p>
        {range && trans.__('Range: %1.', Private.rangeText(range, trans))}{' '}
        {counted < values &&
          trans.__(
            'The bars and the distinct count cover the first %1 of %2 values.',
            formatNumber(counted),
            formatNumber(values)
          )}
      </p>
    </div>
  );
}

type Range = NonNullable<Profile['range']>;

function RangeText(props: { range: Range; trans: TranslationBundle }): React.JSX.Element {
  const { range, trans } = props;
  const text = Private.rangeText(range, trans);
  const [min, max] = [range.min, range.max].map(valueText);
  // Each end of a range of texts is cut by itself, so that both show.
  return range.of === 'text' && min !== max ? (
    <span className="jp-CosmosProfile-range" title={text}>
      <span>{min}</span> – <span>{max}</span>
    </span>
  ) : (
    <span className="jp-CosmosProfile-range" title={text}>
      <span>{range.of === 'date' ? Private.shortDates(range) : text}</span>
    </span>
  );
}

namespace Private {
  export function topOf({ top = [] }: Profile): IBar[] {
    return top.map(({ value, count }) => ({ label: valueText(value), count }));
  }

  export function sumOf(bars: readonly IBar[]): number {
    return bars.reduce((sum, { count }) => sum + count, 0);
  }

  export function binsOf({ histogram, range }: Profile, trans: TranslationBundle): IBar[] {
    const { edges = [], counts = [] } = histogram ?? {};
    const texts = withoutZeroTimes(edges.map(String));
    const isOneEach = range?.of === 'length' && Number(edges[1]) - Number(edges[0]) === 1;
    return counts.map((count, index) => {
      const [from = '', to = ''] = texts.slice(index);
      return { label: isOneEach ? from : trans.__('%1 to <%2', from, to), count };
    });
  }

  export function rangeText({ of, min, max }: Range, trans: TranslationBundle): string {
    const textOf: (value: JsonValue) => string = of === 'date' ? plainText : valueText;
    const text = [...new Set([min, max].map(textOf))].join(' – ');
    return of === 'length' ? trans._n('%2 element', '%2 elements', Number(max), text) : text;
  }

  /** The days alone or, within one day, its times too. */
  export function shortDates({ min, max }: Range): string {
    const [from = '', to = ''] = [min, max].map(plainText);
    const [first, last] = [from.slice(0, 10), to.slice(0, 10)];
    const times = [...new Set([from, to].map(text => text.slice(11, 19)))];
    return first === last ? `${first} ${times.join(' – ')}` : `${first} – ${last}`;
  }

  /** Drop the end that all of some ISO times share: midnight, or else no seconds. */
  function withoutZeroTimes(texts: readonly string[]): string[] {
    const ending = ['T00:00:00.000Z', ':00.000Z', '.000Z'].find(zeros =>
      texts.every(text => text.endsWith(zeros))
    );
    return texts.map(text => (ending ? text.slice(0, -ending.length).replace('T', ' ') : text));
  }
}
