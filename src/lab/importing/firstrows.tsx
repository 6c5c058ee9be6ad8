import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { jsonTypeOf, propertyOf, stringifyJson, type JsonValue } from '../../core/common/json';
import type { IFileSettings } from '../../core/files/reading';
import { ROWS_TYPED, readFirstRows, type IFirstRows } from '../../core/importing/firstrows';
import type { IIdChoice } from '../../core/importing/ids';
import { shellText } from '../../core/schema/extendedjson';
import { settle, type Loadable } from '../common/loadable';
import { Notice, Placeholder } from '../components/notice';
import type { ILinksHost } from '../models/linkshost';
import { sourceOf } from './files';
import { settingNamer } from './settingfields';

const TYPING_PAUSE_MS = 200;
const MAX_COLUMNS = 100;
const MAX_CELL_LENGTH = 200;

interface IFirstRowsProps extends IIdChoice, Pick<ILinksHost, 'client' | 'trans'> {
  readonly link: string;
  /** Given if it exists, since a table's columns decide how its fields are read. */
  readonly container?: string;
  readonly file?: File;
  readonly settings: IFileSettings;
}

/** The first items of the file as they would be written, or why it cannot be read. */
export function FirstRows(props: IFirstRowsProps): React.JSX.Element {
  const { link, container, file, settings, idFrom, makeIds, client, trans } = props;
  const [shown, setShown] = React.useState<{ file: File; rows: Loadable<IFirstRows> }>();

  React.useEffect(() => {
    if (!file) {
      return;
    }
    const controller = new AbortController();
    const { signal } = controller;
    const read = async (): Promise<IFirstRows> => {
      const { api } = await client.request('links/describe', { name: link }, signal);
      const existing = container
        ? await client.request('containers/describe', { link, container }, signal)
        : undefined;
      return readFirstRows(
        { ...settings, file: sourceOf(file, signal), api, existing, idFrom, makeIds },
        { nameOfSetting: settingNamer(trans) }
      );
    };
    const timer = setTimeout(
      () => void settle(read()).then(rows => signal.aborted || setShown({ file, rows })),
      TYPING_PAUSE_MS
    );
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [link, container, file, settings, idFrom, makeIds, client, trans]);

  const rows = shown?.file === file ? shown?.rows : undefined;
  return (
    <section className="jp-CosmosFirstRows" aria-label={trans.__('First rows')}>
      <div className="jp-CosmosFirstRows-heading">{trans.__('First rows')}</div>
      {rows?.status === 'ready' ? (
        <Rows rows={rows.value} trans={trans} />
      ) : rows?.status === 'failed' ? (
        <Notice kind="warning">{rows.message}</Notice>
      ) : (
        <Placeholder busy={file !== undefined}>
          {file ? trans.__('Reading…') : trans.__('Pick a file to see what would be written.')}
        </Placeholder>
      )}
    </section>
  );
}

function Rows({ rows, trans }: { rows: IFirstRows; trans: TranslationBundle }): React.JSX.Element {
  const { format, items, count, notes } = rows;
  const columns = rows.columns.slice(0, MAX_COLUMNS);
  return (
    <>
      {items.length > 0 && (
        <div className="jp-CosmosFirstRows-table" tabIndex={0}>
          <table className="jp-CosmosTable">
            <thead>
              <tr>
                {columns.map(({ name, types }) => (
                  <th key={name} scope="col">
                    {name}
                    <div className="jp-CosmosFirstRows-types">{types.join(', ')}</div>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {items.map((item, index) => (
                <tr key={index}>
                  {columns.map(({ name }) => (
                    <Cell key={name} value={propertyOf(item, name)} />
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <div className="jp-CosmosField-help">
        {count === undefined
          ? trans.__(
              '%1. These are the types of the first %2 items, and a later one can change them.',
              format,
              ROWS_TYPED.toLocaleString()
            )
          : trans._n(
              '%2, with %3 item.',
              '%2, with %3 items.',
              count,
              format,
              count.toLocaleString()
            )}
        {rows.columns.length > columns.length &&
          ` ${trans.__('%1 of %2 columns are shown.', columns.length, rows.columns.length)}`}
      </div>
      {notes.map(note => (
        <Notice key={note} kind={note.startsWith('warning: ') ? 'warning' : 'info'}>
          {note.replace(/^warning: /, '')}
        </Notice>
      ))}
    </>
  );
}

function Cell({ value }: { value: JsonValue | undefined }): React.JSX.Element {
  const text =
    value === undefined || typeof value === 'string'
      ? value
      : (shellText(value)?.text ?? stringifyJson(value));
  return (
    <td>
      <span
        className="jp-CosmosValue"
        data-type={value === undefined ? 'missing' : jsonTypeOf(value)}
      >
        {text?.slice(0, MAX_CELL_LENGTH)}
      </span>
    </td>
  );
}
