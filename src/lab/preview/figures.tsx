// The small charts of the Schema tab. They are plain elements, so their labels stay text.
import * as React from 'react';

import { formatNumber } from '../common/format';

export interface IBar {
  readonly label: string;
  readonly count: number;
}

interface IBarsProps {
  readonly bars: readonly IBar[];
  /** What the counts are a share of. */
  readonly total: number;
}

/** Rounding must not make a rare thing absent, nor an almost certain one certain. */
export function formatShare(count: number, total: number, digits = 0): string {
  const least = 10 ** -digits;
  const percent = (count / total) * 100;
  if (count > 0 && percent < least) {
    return `<${formatNumber(least, digits)}%`;
  }
  return `${formatNumber(count === total ? 100 : Math.min(percent, 100 - least), digits)}%`;
}

/** Upright bars, as of a histogram. The text beside them says the same, so they are not read out. */
export function Columns({ bars, total }: IBarsProps): React.JSX.Element {
  const tallest = Math.max(...bars.map(({ count }) => count));
  return (
    <span className="jp-CosmosHistogram" aria-hidden>
      {bars.map((bar, index) => (
        <span key={index} title={Private.titleOf(bar, total)}>
          {bar.count > 0 && <span style={{ height: `${(bar.count / tallest) * 100}%` }} />}
        </span>
      ))}
    </span>
  );
}

/** One bar, split by the values' shares. What is left of it stands for all other values. */
export function Shares({ bars, total }: IBarsProps): React.JSX.Element {
  return (
    <span className="jp-CosmosShares" aria-hidden>
      {bars.map((bar, index) => (
        <span
          key={index}
          title={Private.titleOf(bar, total)}
          style={{ width: `${(bar.count / total) * 100}%` }}
        />
      ))}
    </span>
  );
}

/** A line for each bar, with its figures. */
export function BarList({ bars, total, label }: IBarsProps & { label: string }): React.JSX.Element {
  const longest = Math.max(...bars.map(({ count }) => count));
  return (
    <ul className="jp-CosmosBars" aria-label={label}>
      {bars.map((bar, index) => (
        <li key={index}>
          <span title={bar.label}>{bar.label}</span>
          <span>
            {bar.count > 0 && <span style={{ width: `${(bar.count / longest) * 100}%` }} />}
          </span>
          <span>{formatNumber(bar.count)}</span> <span>{formatShare(bar.count, total)}</span>
        </li>
      ))}
    </ul>
  );
}

namespace Private {
  export function titleOf({ label, count }: IBar, total: number): string {
    return `${label}: ${formatNumber(count)} (${formatShare(count, total)})`;
  }
}
