import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { cellOf, columnsOf } from '../../core/common/csv';
import type { JsonValue } from '../../core/common/json';
import { Notice } from '../components/notice';
import { Value } from './value';

/** Items that use names as data can have thousands of columns between them. */
const MAX_COLUMNS = 200;

interface IItemTableProps {
  readonly items: readonly JsonValue[];
  readonly trans: TranslationBundle;
}

export const ItemTable = React.memo(function ItemTable({ items, trans }: IItemTableProps) {
  const all = columnsOf(items);
  const columns = [
    ...all.filter(name => name === 'id'),
    ...all.filter(name => name !== 'id')
  ].slice(0, MAX_COLUMNS);
  const numeric = columns.map(column => Private.isNumeric(items, column));
  return (
    <>
      {all.length > columns.length && (
        <Notice kind="info">
          {trans.__(
            'The table shows %1 of %2 columns. The JSON view and exports have them all.',
            columns.length,
            all.length
          )}
        </Notice>
      )}
      <table className="jp-CosmosTable" aria-label={trans.__('Items')}>
        <thead>
          <tr>
            <th scope="col" className="jp-CosmosTable-index" aria-label={trans.__('Row')} />
            {columns.map((column, place) => (
              <th key={column} scope="col" data-numeric={numeric[place]}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, index) => (
            <tr key={index}>
              <th scope="row" className="jp-CosmosTable-index">
                {index + 1}
              </th>
              {columns.map((column, place) => (
                <td key={column} data-numeric={numeric[place]}>
                  <Value value={cellOf(item, column)} trans={trans} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
});

namespace Private {
  export function isNumeric(items: readonly JsonValue[], column: string): boolean {
    const values = items
      .map(item => cellOf(item, column))
      .filter(value => value !== undefined && value !== null);
    return (
      values.length > 0 &&
      values.every(value => typeof value === 'number' || typeof value === 'bigint')
    );
  }
}
