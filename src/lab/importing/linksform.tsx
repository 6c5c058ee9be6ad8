import { Dialog, showDialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { describeNeeds } from '../../core/contract/links';
import { importLinks, type ILinksImported } from '../../core/importing/links';
import { Checkbox } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { useLifetime } from '../components/hooks';
import { Notice } from '../components/notice';
import type { ILinksHost } from '../models/linkshost';
import { FileField, Progress, sourceOf } from './files';

export async function showImportLinksDialog(host: ILinksHost): Promise<void> {
  const { model, trans } = host;
  const title = trans.__('Import linked services');
  let result: ILinksImported | undefined;
  await showFormDialog({
    title,
    acceptLabel: trans.__('Import'),
    form: <ImportLinksForm {...host} onDone={outcome => (result = outcome)} />
  });
  await model.refreshLinks();
  if (result) {
    const body = <Outcome {...result} trans={trans} />;
    await showDialog({ title, body, buttons: [Dialog.okButton({ label: trans.__('Close') })] });
  }
}

function ImportLinksForm(
  props: ILinksHost & { onDone: (result: ILinksImported) => void }
): React.JSX.Element {
  const { client, trans, onDone } = props;
  const [files, setFiles] = React.useState<File[]>([]);
  const [folder, setFolder] = React.useState<File[]>([]);
  const [replace, setReplace] = React.useState(false);
  const [filesRead, setFilesRead] = React.useState<number>();
  const [wasAttempted, setAttempted] = React.useState(false);
  const signal = useLifetime();

  // Hidden folders, such as .git, are left out as on the command line.
  const shown = folder.filter(file => !file.webkitRelativePath.includes('/.'));
  const all = [
    ...files.map(file => sourceOf(file)),
    ...shown.map(file => ({ ...sourceOf(file), isInFolder: true }))
  ];
  const run = async (): Promise<void> => {
    const imported = importLinks(all, {
      call: (route, request) => client.request(route, request, signal),
      replace,
      onProgress: setFilesRead
    });
    onDone(await imported.finally(() => setFilesRead(undefined)));
  };

  return (
    <Form invalid={all.length === 0} onAttempt={() => setAttempted(true)} onSubmit={run}>
      <FileField
        label={trans.__('Files')}
        help={trans.__("Synapse's or Data Factory's JSON. No account is contacted.")}
        problem={wasAttempted && all.length === 0 ? trans.__('Pick files or a folder.') : undefined}
        picks="files"
        onChange={setFiles}
      />
      <FileField
        label={trans.__('Or a folder')}
        help={trans.__("Such as a workspace's Git repository. Files of other types are skipped.")}
        picks="folder"
        onChange={setFolder}
      />
      <Checkbox
        label={trans.__('Replace linked services that have the same names')}
        checked={replace}
        onChange={setReplace}
      />
      {filesRead !== undefined && (
        <Progress label={trans.__('Reading the files…')} done={filesRead} total={all.length} />
      )}
    </Form>
  );
}

function Outcome(props: ILinksImported & { trans: TranslationBundle }): React.JSX.Element {
  const { imported, unchanged, skipped, failures, trans } = props;
  return (
    <div className="jp-CosmosForm jp-CosmosImportOutcome">
      <div>
        {trans.__(
          'Imported: %1. Unchanged: %2. Skipped as other types: %3.',
          imported.length,
          unchanged.length,
          skipped
        )}
      </div>
      {imported.map(({ name, database, needs }) => (
        <Notice key={name} kind={needs ? 'warning' : 'success'}>
          {needs
            ? trans.__(
                '%1 still needs %2. Right-click it and choose Edit.',
                name,
                describeNeeds(needs)
              )
            : trans.__('%1 leads to the database %2.', name, database)}
        </Notice>
      ))}
      {failures.map(failure => (
        <Notice key={failure} kind="error">
          {failure}
        </Notice>
      ))}
    </div>
  );
}
