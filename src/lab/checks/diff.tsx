import type { TranslationBundle } from '@jupyterlab/translation';
import { diffArrays } from 'diff';
import * as React from 'react';

import { editCells } from '../../core/cells/edits';
import type { ISourceCell } from '../../core/cells/model';
import type { IConversion } from '../../core/convert/conversion';

interface IDiffProps {
  readonly cells: readonly ISourceCell[];
  readonly conversion: IConversion;
  readonly trans: TranslationBundle;
}

/** The cells that a conversion changes, line by line. */
export function ConversionDiff({ cells, conversion, trans }: IDiffProps): React.JSX.Element {
  const edited = conversion.rounds.reduce<readonly ISourceCell[]>(
    (current, edits) => editCells(current, edits),
    cells
  );
  const changes = [...cells, undefined]
    .flatMap((cell, index) => [
      ...conversion.added
        .filter(({ before }) => before === index)
        .map(({ source }) => ({ title: trans.__('New cell'), before: undefined, after: source })),
      {
        title: trans.__('Cell %1', index + 1),
        before: cell?.source,
        after: conversion.removed.includes(index) ? undefined : edited[index]?.source
      }
    ])
    .filter(({ before, after }) => before !== after);
  return (
    <div className="jp-CosmosDiff" role="region" aria-label={trans.__('Changes')} tabIndex={0}>
      {changes.length === 0 && <p>{trans.__('No cell needs to change.')}</p>}
      {changes.map(({ title, before, after }, index) => (
        <section key={index}>
          <h3>{title}</h3>
          <pre>
            {diffArrays(before?.split('\n') ?? [], after?.split('\n') ?? []).map(
              ({ added, removed, value }, part) => {
                const Lines = added ? 'ins' : removed ? 'del' : 'span';
                const sign = added ? '+' : removed ? '-' : ' ';
                return <Lines key={part}>{value.map(line => `${sign} ${line}`).join('\n')}</Lines>;
              }
            )}
          </pre>
        </section>
      ))}
    </div>
  );
}
