import * as React from 'react';

import { APIS } from '../../core/apis';
import { describeNeeds } from '../../core/contract/links';
import type { LinkSummary } from '../../core/contract/routes';
import { valueOf } from '../common/loadable';
import { SelectField, TextField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { Notice } from '../components/notice';
import type { ILinksHost } from '../models/linkshost';
import { AccountStatus, useAccount } from './account';
import { AccountFields } from './accountfields';
import { choiceOf, draftOf, keepsSecret, missingFields } from './draft';
import { FlagFields } from './flagfields';

export async function showEditLinkDialog(link: LinkSummary, host: ILinksHost): Promise<void> {
  const { trans } = host;
  await showFormDialog({
    title: trans.__('Edit %1', link.name),
    acceptLabel: trans.__('Save'),
    form: <EditLinkForm link={link} {...host} />
  });
}

function EditLinkForm(props: ILinksHost & { link: LinkSummary }): React.JSX.Element {
  const { link, client, model, trans } = props;
  const [name, setName] = React.useState(link.name);
  const [stored] = React.useState(() => draftOf(link));
  const [draft, setDraft] = React.useState(stored);
  const [wasAttempted, setAttempted] = React.useState(false);
  const [database, setDatabase] = React.useState(link.needs?.database ? '' : link.database);
  const storedFlags = { readOnly: link.readOnly, privateEndpoint: link.privateEndpoint ?? false };
  const [flags, setFlags] = React.useState(storedFlags);
  const probe = useAccount(client, draft, link);
  const missing = missingFields(draft, link);
  const databases = valueOf(probe.account)?.databases;

  const newName = name.trim();
  const renameWarning = {
    severity: 'warning',
    message: trans.__('Cells that say %1 will need the new name.', link.name)
  } as const;
  const nameProblem = newName === '' ? trans.__('Enter a name.') : undefined;
  const databaseField = {
    label: trans.__('Database'),
    value: database,
    problem: wasAttempted && database === '' ? trans.__('Enter a database.') : undefined,
    onChange: setDatabase
  };

  const save = async (): Promise<void> => {
    const { readOnly, privateEndpoint } = flags;
    const saved = await client.request('links/edit', {
      name: link.name,
      newName,
      // Only what was changed here, so that what another client changed meanwhile stays.
      ...(draft !== stored && { ...choiceOf(draft), database }),
      ...(database !== link.database && { database }),
      ...(readOnly !== storedFlags.readOnly && { readOnly }),
      ...(privateEndpoint !== storedFlags.privateEndpoint && { privateEndpoint })
    });
    void model.replaceLink(link.name, saved.name);
  };

  return (
    <Form
      invalid={newName === '' || database === '' || missing.length > 0}
      onAttempt={() => setAttempted(true)}
      onSubmit={save}
    >
      {link.needs && (
        <Notice kind="warning">{trans.__('It still needs %1.', describeNeeds(link.needs))}</Notice>
      )}
      <TextField
        label={trans.__('Name')}
        value={name}
        problem={nameProblem ?? (newName === link.name ? undefined : renameWarning)}
        onChange={setName}
      />
      <AccountFields
        draft={draft}
        missing={wasAttempted ? missing : []}
        keptFor={keepsSecret(draft, link) && !link.needs?.endpoint ? link.endpoint : undefined}
        isStringOnly={!APIS[link.api].hasEntraId}
        trans={trans}
        onChange={setDraft}
      />
      <AccountStatus {...probe} trans={trans} />
      {!probe.account || probe.account.status === 'failed' ? (
        <TextField {...databaseField} />
      ) : (
        <SelectField
          {...databaseField}
          choices={[...new Set([...(databases ?? []), database])].map(value => ({
            value,
            label:
              value !== '' && databases?.includes(value) === false
                ? trans.__('%1 (not found)', value)
                : value
          }))}
        />
      )}
      <FlagFields flags={flags} onChange={setFlags} trans={trans} />
    </Form>
  );
}
