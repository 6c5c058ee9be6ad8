// The code with which a cell reads a secret from its target's store.
import { slug } from '../code/names';
import { hostString } from '../code/quoting';
import { parseVaultSecret } from '../contract/links';
import type { LinkSummary } from '../contract/routes';
import type { EntraMethod } from '../contract/signin';
import { TARGETS, type HostLanguage, type TargetId } from '../targets';

const SECRET_SCOPE = 'cosmos';
const VAULT_PLACEHOLDER = 'https://<vault>.vault.azure.net/';

export interface ISecretReader {
  readonly code: string;
  /** Tells the user where to put the key. */
  readonly advice: string;
  readonly imports?: string;
  /** The environment variable, where the key comes from one. */
  readonly variable?: string;
}

/** The code that reads a linked service's key, or its client secret, from the target's store. */
export function secretOn(
  { target, link }: { target: TargetId; link: Pick<LinkSummary, 'name' | 'signIn'> },
  language: HostLanguage,
  secretTitle = "account's key"
): ISecretReader {
  const { secretStore, utilities = '' } = TARGETS[target];
  const text = (value: string): string => hostString(value, language);
  const [what, suffix] = entraMethodOf(link)
    ? ["service principal's secret", 'client_secret']
    : [secretTitle, 'key'];
  const inVault = parseVaultSecret(link.signIn?.keyVaultSecret ?? '');
  const variable = `COSMOS_${slug(link.name)}_${suffix}`.toUpperCase();
  const secret = inVault?.name ?? `${slug(link.name)}_${suffix}`.toLowerCase().replaceAll('_', '-');
  switch (secretStore) {
    case 'environment':
      return {
        code:
          language === 'python' ? `os.environ[${text(variable)}]` : `sys.env(${text(variable)})`,
        advice: `The ${what} comes from the environment variable ${variable}.${inVault ? ` Set it from the secret ${secret} of ${inVault.vault}` : ''}`,
        imports: language === 'python' ? 'import os' : undefined,
        variable
      };
    case 'databricks':
      return {
        code: `dbutils.secrets.get(${text(SECRET_SCOPE)}, ${text(secret)})`,
        advice: `The ${what} comes from the secret ${secret} in the scope ${SECRET_SCOPE}.${inVault ? ` Back that scope with ${inVault.vault}` : ''}`
      };
    case 'key-vault':
      return {
        code: `${utilities}.credentials.getSecret(${text(inVault?.vault ?? VAULT_PLACEHOLDER)}, ${text(secret)})`,
        advice: inVault
          ? `The secret ${secret} must hold the ${what}, and nothing else.`
          : `Replace <vault> with the key vault that holds the ${what} as ${secret}.`
      };
  }
}

/** The environment variables from which our cells, in some text, read their secrets. */
export function secretVariablesIn(text: string): string[] {
  return text.match(/\bCOSMOS_\w+_(?:KEY|CLIENT_SECRET)\b/g) ?? [];
}

/** How the linked service signs in to its account, unless that is with a key. */
export function entraMethodOf({ signIn }: Pick<LinkSummary, 'signIn'>): EntraMethod | undefined {
  return signIn?.keyVaultSecret === undefined ? signIn?.method : undefined;
}
