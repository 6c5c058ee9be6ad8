import { Notification } from '@jupyterlab/apputils';
import * as React from 'react';

import { messageOf } from '../../core/common/errors';
import type { IFileSettings } from '../../core/files/reading';
import { DEFAULT_KEY, importItems, type IImportProgress } from '../../core/importing/importitems';
import { valueOf } from '../common/loadable';
import { Checkbox, TextField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { useLifetime } from '../components/hooks';
import type { ILinksHost } from '../models/linkshost';
import { FileField, Progress, sourceOf } from './files';
import { FirstRows } from './firstrows';
import { SettingFields, settingNamer } from './settingfields';

interface ITarget {
  readonly link: string;
  readonly container?: string;
}

export async function showImportItemsDialog(target: ITarget, host: ILinksHost): Promise<void> {
  const { trans } = host;
  await showFormDialog({
    title: trans.__('Import items into %1', target.link),
    acceptLabel: trans.__('Import'),
    className: 'jp-CosmosImportDialog',
    form: <ImportItemsForm {...target} {...host} />
  });
}

function ImportItemsForm(props: ITarget & ILinksHost): React.JSX.Element {
  const { link, client, model, trans } = props;
  const [file, setFile] = React.useState<File>();
  const [typedName, setName] = React.useState(props.container);
  const [key, setKey] = React.useState('');
  const [idFrom, setIdFrom] = React.useState('');
  const [makeIds, setMakeIds] = React.useState(false);
  const [settings, setSettings] = React.useState<IFileSettings>({});
  const [progress, setProgress] = React.useState<IImportProgress>();
  const [wasAttempted, setAttempted] = React.useState(false);
  const signal = useLifetime();

  const name =
    typedName ?? file?.name.replace(/(?:\.(?:snappy|zstd|gz))?\.\w+(?:\.gz)?$/i, '') ?? '';
  const container = name.trim();
  const existing = (valueOf(model.containersOf(link)) ?? []).map(entry => entry.name);
  const isNew = !existing.includes(container);

  const run = async (source: File): Promise<void> => {
    let reached: IImportProgress | undefined;
    const paths = isNew ? key.split(',').flatMap(path => path.trim() || []) : [];
    try {
      const { written, created, requestCharge } = await importItems(
        {
          ...settings,
          link,
          container,
          file: sourceOf(source),
          partitionKey: paths.length > 0 ? paths : undefined,
          idFrom: idFrom.trim() || undefined,
          makeIds
        },
        {
          call: (route, request) => client.request(route, request, signal),
          idAdvice: trans.__('Name the property that holds the ids, or have them made.'),
          nameOfSetting: settingNamer(trans),
          onNote: text => Notification.info(text, { autoClose: 8000 }),
          onProgress: step => {
            signal.throwIfAborted();
            setProgress((reached = step));
          }
        }
      );
      const counts = [written, written - created, requestCharge].map(n => n.toLocaleString());
      Notification.success(
        trans._n(
          'Wrote %2 item to %5 for %4 RU. Replaced: %3.',
          'Wrote %2 items to %5 for %4 RU. Replaced: %3.',
          written,
          ...counts,
          container
        ),
        { autoClose: 8000 }
      );
    } catch (error) {
      if (signal.aborted && reached?.stage === 'writing') {
        const [done, total] = [reached.done, reached.total].map(n => n.toLocaleString());
        Notification.warning(
          trans.__('The import was cancelled. At least %1 of %2 items were written.', done, total),
          { autoClose: false }
        );
      }
      throw error instanceof DOMException
        ? new Error(trans.__('Pick the file again: %1', messageOf(error)))
        : error;
    } finally {
      setProgress(undefined);
      void model.list(link);
    }
  };

  return (
    <Form
      invalid={!file || container === ''}
      onAttempt={() => setAttempted(true)}
      onSubmit={() => file && run(file)}
    >
      <div className="jp-CosmosImportForm">
        <div className="jp-CosmosImportForm-fields">
          <FileField
            label={trans.__('File')}
            help={trans.__(
              'JSON, JSON Lines, CSV, TSV, gzip or Parquet. It is checked whole before anything is written.'
            )}
            problem={wasAttempted && !file ? trans.__('Pick a file.') : undefined}
            picks="file"
            onChange={([picked]) => setFile(picked)}
          />
          <TextField
            label={trans.__('Container')}
            help={
              isNew
                ? trans.__('It is created if it does not exist.')
                : trans.__('An item replaces the one with the same id and partition key.')
            }
            value={name}
            suggestions={existing}
            problem={wasAttempted && container === '' ? trans.__('Enter a name.') : undefined}
            onChange={setName}
          />
          {isNew && (
            <TextField
              label={trans.__('Partition key')}
              help={trans.__('A path such as /category, or up to three between commas.')}
              placeholder={DEFAULT_KEY.join()}
              value={key}
              onChange={setKey}
            />
          )}
          <TextField
            label={trans.__('Take ids from')}
            help={trans.__('A property, or a path such as /order/number. Numbers become text.')}
            placeholder={trans.__('Optional')}
            value={idFrom}
            onChange={setIdFrom}
          />
          <Checkbox
            label={trans.__('Make an id for each item that has none')}
            checked={makeIds}
            onChange={setMakeIds}
          />
          <SettingFields settings={settings} onChange={setSettings} trans={trans} />
        </div>
        <FirstRows
          link={link}
          container={isNew ? undefined : container}
          file={file}
          settings={settings}
          idFrom={idFrom.trim() || undefined}
          makeIds={makeIds}
          client={client}
          trans={trans}
        />
      </div>
      {progress && (
        <Progress
          {...progress}
          label={
            progress.stage === 'typing'
              ? trans.__('Reading the file…')
              : progress.stage === 'checking'
                ? trans.__('Checking the file…')
                : trans.__(
                    'Wrote %1 of %2 items…',
                    progress.done.toLocaleString(),
                    progress.total.toLocaleString()
                  )
          }
        />
      )}
    </Form>
  );
}
