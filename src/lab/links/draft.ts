// An account and its way of signing in, while they are being typed.
import type { AccountChoice, LinkSummary } from '../../core/contract/routes';
import type { EntraMethod } from '../../core/contract/signin';

export type DraftField =
  'connectionString' | 'endpoint' | 'tenantId' | 'clientId' | 'clientSecret' | 'keyVaultSecret';

export interface IAccountDraft extends Readonly<Record<DraftField, string>> {
  readonly way: 'key' | 'key-vault' | EntraMethod;
  readonly vaultMethod: EntraMethod;
}

export function draftOf(link?: LinkSummary): IAccountDraft {
  const { method, tenantId = '', clientId = '', keyVaultSecret = '' } = link?.signIn ?? {};
  return {
    way: keyVaultSecret ? 'key-vault' : (method ?? 'key'),
    vaultMethod: method ?? 'azure-cli',
    connectionString: '',
    endpoint: link && !link.needs?.endpoint ? link.endpoint : '',
    tenantId,
    clientId,
    clientSecret: '',
    keyVaultSecret
  };
}

/** How the draft signs in to Entra ID, if it does. */
export function identityMethod({ way, vaultMethod }: IAccountDraft): EntraMethod | undefined {
  return way === 'key' ? undefined : way === 'key-vault' ? vaultMethod : way;
}

/** Whether the linked service has the secret that the draft's way of signing in asks for. */
export function keepsSecret(draft: IAccountDraft, link?: LinkSummary): boolean {
  return link !== undefined && !link.needs?.signIn && link.signIn?.method === identityMethod(draft);
}

export function missingFields(draft: IAccountDraft, link?: LinkSummary): DraftField[] {
  const method = identityMethod(draft);
  const isKept = keepsSecret(draft, link);
  const isPrincipal = method === 'service-principal';
  const required: [DraftField, boolean][] = [
    ['connectionString', !method && (!isKept || link?.needs?.endpoint !== undefined)],
    ['endpoint', method !== undefined],
    ['keyVaultSecret', draft.way === 'key-vault'],
    ['tenantId', isPrincipal],
    ['clientId', isPrincipal],
    ['clientSecret', isPrincipal && !isKept]
  ];
  return required.flatMap(([name, is]) => (is && draft[name].trim() === '' ? name : []));
}

/** The draft as the service takes it, without the fields that its way of signing in hides. */
export function choiceOf(draft: IAccountDraft): AccountChoice {
  const given = (name: DraftField) => (draft[name].trim() === '' ? undefined : draft[name]);
  const method = identityMethod(draft);
  if (!method) {
    return { connectionString: given('connectionString') };
  }
  return {
    endpoint: draft.endpoint,
    signIn: {
      method,
      tenantId: draft.tenantId,
      clientId: method === 'azure-cli' ? '' : draft.clientId,
      clientSecret: method === 'service-principal' ? given('clientSecret') : undefined,
      keyVaultSecret: draft.way === 'key-vault' ? draft.keyVaultSecret : undefined
    }
  };
}
