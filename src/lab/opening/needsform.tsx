import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { INamed } from '../../core/checks/named';
import { CommandIDs } from '../common/commandids';
import { SelectField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { Notice } from '../components/notice';
import { showAddLinkDialog } from '../links/addform';
import type { IOpeningHost } from './host';
import { findNeeds, isComplete, makeInSandbox, type ILinkNeed } from './needs';

type Choice = 'sandbox' | 'account' | 'leave';

/** List what the cells name, and provide what is missing. */
export async function showNeedsDialog(named: INamed, host: IOpeningHost): Promise<void> {
  const { client, trans } = host;
  if (named.links.length === 0 && !named.hasEndpoints && !named.hasUnknowns) {
    return;
  }
  const needs = await findNeeds(named.links, client);
  let inAccounts: string[] = [];
  const isAccepted = await showFormDialog({
    title: trans.__('What this notebook needs'),
    acceptLabel: needs.every(isComplete) ? trans.__('OK') : trans.__('Provide what is missing'),
    form: <NeedsForm {...{ named, needs, host }} onAccounts={names => (inAccounts = names)} />
  });
  for (const link of isAccepted ? named.links : []) {
    if (inAccounts.includes(link.name)) {
      await provideInAccount(link, host);
    }
  }
}

/** An account takes a sign-in, and its store costs RU, so each has its usual dialog. */
async function provideInAccount(named: INamed['links'][number], host: IOpeningHost): Promise<void> {
  const look = async () => (await findNeeds([named], host.client))[0];
  if ((await look())?.place === 'missing') {
    await showAddLinkDialog(host, named.name);
  }
  const need = await look();
  for (const { name, isMissing, store } of need?.problem ? [] : (need?.containers ?? [])) {
    if (store === 'missing' && !isMissing) {
      await host.commands.execute(CommandIDs.enableStore, { link: named.name, container: name });
    }
  }
}

interface INeedsFormProps {
  readonly named: INamed;
  readonly needs: readonly ILinkNeed[];
  readonly host: IOpeningHost;
  /** Told which linked services are to lead to a real account. */
  readonly onAccounts: (names: string[]) => void;
}

function NeedsForm({ named, needs, host, onAccounts }: INeedsFormProps): React.JSX.Element {
  const { client, model, trans } = host;
  const [choices, setChoices] = React.useState<ReadonlyMap<string, string>>(new Map());
  const choiceFor = ({ name, place }: ILinkNeed): string =>
    place === 'missing' ? (choices.get(name) ?? 'sandbox') : place;
  const chosen = (choice: Choice): ILinkNeed[] =>
    needs.filter(need => !isComplete(need) && choiceFor(need) === choice);

  const provide = async (): Promise<void> => {
    for (const need of chosen('sandbox')) {
      await makeInSandbox(need, client);
      await model.refreshLinks();
      void model.setExpanded(need.name, true).then(() => model.list(need.name));
    }
    onAccounts(chosen('account').map(({ name }) => name));
  };

  return (
    <Form invalid={false} onSubmit={provide}>
      {needs.map(need => (
        <fieldset key={need.name} className="jp-CosmosNeed">
          <legend>{need.name}</legend>
          {need.place === 'missing' && (
            <SelectField
              label={trans.__('This linked service is missing')}
              value={choiceFor(need)}
              choices={[
                {
                  value: 'sandbox',
                  label: trans.__('Make it in the sandbox, with empty containers')
                },
                { value: 'account', label: trans.__('Link it to an account') },
                { value: 'leave', label: trans.__('Leave it') }
              ]}
              onChange={choice => setChoices(new Map(choices).set(need.name, choice))}
            />
          )}
          <ContainerList need={need} trans={trans} />
          {need.problem && <Notice kind="warning">{need.problem}</Notice>}
          {need.place === 'account' && need.containers.some(({ isMissing }) => isMissing) && (
            <Notice kind="warning">
              {trans.__(
                'A container in an account has a cost and a partition key to choose. Make it with "New container…" in the panel.'
              )}
            </Notice>
          )}
        </fieldset>
      ))}
      {named.hasUnknowns && (
        <Notice kind="info">
          {trans.__('Some cells work out a name as they run, so this list may lack it.')}
        </Notice>
      )}
      {named.hasEndpoints && (
        <Notice kind="warning">
          {trans.__(
            'Some cells give an endpoint, and will reach that account. To try them in the sandbox: cosmos-gestures run NOTEBOOK --sandbox'
          )}
        </Notice>
      )}
    </Form>
  );
}

function ContainerList(props: { need: ILinkNeed; trans: TranslationBundle }): React.JSX.Element {
  const { need, trans } = props;
  const place = need.place === 'sandbox' ? trans.__('In the sandbox') : trans.__('In the account');
  const stores = {
    present: trans.__('Has its store'),
    missing: trans.__('Store missing')
  };
  return (
    <table>
      <tbody>
        {need.containers.map(({ name, isMissing, store }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td data-missing={isMissing}>
              {isMissing ? trans.__('Container missing') : !need.problem && place}
            </td>
            <td data-missing={store === 'missing'}>{store && stores[store]}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
