import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { ENTRA_METHODS, type EntraMethod } from '../../core/contract/signin';
import { SelectField, TextField } from '../components/field';
import { identityMethod, type DraftField, type IAccountDraft } from './draft';

interface IAccountFieldsProps {
  readonly draft: IAccountDraft;
  readonly onChange: (draft: IAccountDraft) => void;
  /** The fields to mark as empty. */
  readonly missing: readonly DraftField[];
  /** The endpoint of a linked service that has a secret already, which can be kept. */
  readonly keptFor?: string;
  /** Whether the account's API takes nothing but a connection string. */
  readonly isStringOnly?: boolean;
  readonly trans: TranslationBundle;
}

/** Which account to link, and how to sign in to it. */
export function AccountFields(props: IAccountFieldsProps): React.JSX.Element {
  const { draft, onChange, missing, keptFor, isStringOnly, trans } = props;
  const method = identityMethod(draft);
  const field = (name: DraftField, problem = trans.__('Fill this in.')) => ({
    value: draft[name],
    problem: missing.includes(name) ? problem : undefined,
    onChange: (value: string) => onChange({ ...draft, [name]: value })
  });
  const unchanged = keptFor && trans.__('Unchanged');
  const optional = method === 'service-principal' ? undefined : trans.__('Optional');
  const words = Private.methodWords(trans);
  const methods = ENTRA_METHODS.map(value => ({ value, label: words[value].label }));
  return (
    <>
      {method ? (
        <TextField
          label={trans.__('Endpoint')}
          help={trans.__("The URI on the NoSQL account's overview in the Azure portal.")}
          placeholder={trans.__('https://ACCOUNT.documents.azure.com:443/')}
          {...field('endpoint')}
        />
      ) : (
        <TextField
          label={trans.__('Connection string')}
          type="password"
          help={
            keptFor
              ? trans.__('Leave it empty to keep the key for %1', keptFor)
              : trans.__(
                  'Copy it from Keys in the Azure portal. It is kept on the Jupyter server, and never in a notebook.'
                )
          }
          placeholder={unchanged}
          {...field('connectionString', trans.__('Paste a connection string.'))}
        />
      )}
      {!isStringOnly && (
        <SelectField
          label={trans.__('Sign in with')}
          help={method && draft.way !== 'key-vault' ? words[method].help : undefined}
          value={draft.way}
          choices={[
            { value: 'key', label: trans.__('The key in the connection string') },
            { value: 'key-vault', label: trans.__('A key in Key Vault') },
            ...methods
          ]}
          onChange={way => onChange({ ...draft, way: way as IAccountDraft['way'] })}
        />
      )}
      {draft.way === 'key-vault' && (
        <>
          <TextField
            label={trans.__('Secret identifier')}
            placeholder={trans.__('https://VAULT.vault.azure.net/secrets/NAME')}
            {...field('keyVaultSecret')}
          />
          <SelectField
            label={trans.__('Open the vault with')}
            help={words[draft.vaultMethod].help}
            value={draft.vaultMethod}
            choices={methods}
            onChange={value => onChange({ ...draft, vaultMethod: value as EntraMethod })}
          />
        </>
      )}
      {method && (
        <div className="jp-CosmosForm-pair">
          <TextField label={trans.__('Tenant id')} placeholder={optional} {...field('tenantId')} />
          {method !== 'azure-cli' && (
            <TextField
              label={trans.__('Client id')}
              placeholder={optional}
              {...field('clientId')}
            />
          )}
        </div>
      )}
      {method === 'service-principal' && (
        <TextField
          label={trans.__('Client secret')}
          type="password"
          placeholder={unchanged}
          {...field('clientSecret')}
        />
      )}
    </>
  );
}

namespace Private {
  export function methodWords(
    trans: TranslationBundle
  ): Record<EntraMethod, { label: string; help: string }> {
    return {
      'azure-cli': {
        label: trans.__('Azure CLI'),
        help: trans.__('As whoever ran "az login" on the Jupyter server.')
      },
      'device-code': {
        label: trans.__('Device code'),
        help: trans.__('You enter a code in your browser, once each time JupyterLab starts.')
      },
      'service-principal': {
        label: trans.__('Service principal'),
        help: trans.__('Its secret is kept on the Jupyter server, and never in a notebook.')
      },
      'managed-identity': {
        label: trans.__('Managed identity'),
        help: trans.__('As the Azure machine that runs Jupyter. A client id picks one of several.')
      }
    };
  }
}
