import * as React from 'react';

import { unusedName } from '../../core/code/names';
import { valueOf } from '../common/loadable';
import { Checkbox, TextField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import type { ILinksHost } from '../models/linkshost';
import { AccountStatus, useAccount, type Account } from './account';
import { AccountFields } from './accountfields';
import { choiceOf, draftOf, missingFields } from './draft';
import { FlagFields } from './flagfields';

/** @param name What the first linked service is called, if not after its database. */
export async function showAddLinkDialog(host: ILinksHost, name?: string): Promise<void> {
  const { model, trans } = host;
  await model.refreshLinks();
  await showFormDialog({
    title: trans.__('Add linked service'),
    acceptLabel: trans.__('Add'),
    form: <AddLinkForm {...host} wanted={name} />
  });
}

/** One linked service to make. */
interface IPick {
  readonly database: string;
  readonly name: string;
}

function AddLinkForm(props: ILinksHost & { wanted?: string }): React.JSX.Element {
  const { client, model, trans, wanted } = props;
  const [draft, setDraft] = React.useState(draftOf);
  const [flags, setFlags] = React.useState({ readOnly: false, privateEndpoint: false });
  const [picked, setPicked] = React.useState<readonly IPick[]>();
  const [typed, setTyped] = React.useState<IPick>({ database: '', name: wanted ?? '' });
  const [wasAttempted, setAttempted] = React.useState(false);
  const probe = useAccount(client, draft);
  const account = valueOf(probe.account);

  const existing = (valueOf(model.links) ?? []).map(({ name }) => name);
  const pick = (database: string, others: readonly IPick[] = []): IPick => ({
    database,
    name: unusedName((others.length === 0 ? wanted : undefined) ?? database, [
      ...existing,
      ...others.map(({ name }) => name)
    ])
  });
  const listed = picked ?? Private.obviousDatabases(account).map(database => pick(database));
  // An account that is offline, or that the user may not list, can still be linked.
  const isUntested = probe.test !== undefined && !probe.account;
  const isTyped =
    isUntested || probe.account?.status === 'failed' || account?.databases.length === 0;
  const picks = isTyped ? [typed] : account ? listed : [];

  const nameProblem = ({ name }: IPick): string | undefined => {
    if (name.trim() === '') {
      return trans.__('Enter a name.');
    }
    const uses = [...existing, ...picks.map(other => other.name.trim())];
    return uses.filter(used => used === name.trim()).length > 1
      ? trans.__('Another linked service has this name.')
      : undefined;
  };
  const nameField = (entry: IPick, onChange: (name: string) => void): React.JSX.Element => (
    <TextField
      label={isTyped ? trans.__('Name') : trans.__('Name for %1', entry.database)}
      value={entry.name}
      problem={wasAttempted || entry.name ? nameProblem(entry) : undefined}
      onChange={onChange}
    />
  );

  const add = async (): Promise<void> => {
    if (picks.length === 0) {
      throw new Error(
        account ? trans.__('Pick a database.') : trans.__('Wait for the list of databases.')
      );
    }
    for (const [index, { name, database }] of picks.entries()) {
      const link = await client.request('links/add', {
        name: name.trim(),
        database: database.trim() || undefined,
        ...choiceOf(draft),
        ...flags
      });
      // If a later one fails, only what is left is tried again.
      setPicked(picks.slice(index + 1));
      await model.refreshLinks();
      void model.setExpanded(link.name, true);
    }
  };

  const missing = missingFields(draft);
  return (
    <Form
      invalid={missing.length > 0 || picks.some(nameProblem)}
      onAttempt={() => setAttempted(true)}
      onSubmit={add}
    >
      <AccountFields
        draft={draft}
        missing={wasAttempted ? missing : []}
        trans={trans}
        onChange={changed => {
          setDraft(changed);
          setPicked(undefined);
        }}
      />
      <AccountStatus {...probe} trans={trans} />
      {isTyped && (
        <>
          <TextField
            label={trans.__('Database')}
            help={trans.__('Name one to link it without a list of databases.')}
            value={typed.database}
            onChange={database => setTyped({ ...typed, database })}
          />
          {nameField(typed, name => setTyped({ ...typed, name }))}
        </>
      )}
      {account && !isTyped && (
        <fieldset className="jp-CosmosDatabases">
          <legend>{trans.__('Databases, each linked under the name that cells will use')}</legend>
          {account.databases.map(database => {
            const entry = listed.find(candidate => candidate.database === database);
            const others = listed.filter(candidate => candidate !== entry);
            return (
              <div key={database} className="jp-CosmosDatabases-row">
                <Checkbox
                  label={database}
                  checked={entry !== undefined}
                  onChange={on => setPicked(on ? [...others, pick(database, others)] : others)}
                />
                {entry && nameField(entry, name => setPicked([...others, { database, name }]))}
              </div>
            );
          })}
        </fieldset>
      )}
      <FlagFields flags={flags} onChange={setFlags} trans={trans} />
    </Form>
  );
}

namespace Private {
  /** The database that the connection string names, or the only one. */
  export function obviousDatabases(account: Account | undefined): string[] {
    const databases = account?.databases ?? [];
    return databases.length === 1 ? databases : databases.filter(name => name === account?.named);
  }
}
