// Words about linked services, which the service, the command line and the panel share.
import type { LinkNeeds } from './signin';

/** What stands for the parts of a linked service that are not known. */
export const PLACEHOLDERS = {
  endpoint: 'https://<account>.documents.azure.com:443/',
  database: '<database>'
};

export function describeNeeds({ endpoint, database, signIn }: LinkNeeds): string {
  return [endpoint, database, signIn].filter(need => need !== undefined).join(', and ');
}

/** The parts of `https://VAULT.vault.azure.net/secrets/NAME/VERSION`, whose version is optional. */
export function parseVaultSecret(url: string): { vault: string; name: string } | undefined {
  const [, vault, name] =
    /^(https:\/\/[a-z\d.-]+(?::\d+)?\/)secrets\/([a-z\d-]+)(?:\/[a-z\d]*)?$/i.exec(url) ?? [];
  return vault && name ? { vault, name } : undefined;
}

export interface IDeviceCode {
  readonly url: string;
  readonly code: string;
}

/** A request fails with this until the user has signed in. It is all that reaches a cell. */
export function deviceCodeMessage({ url, code }: IDeviceCode): string {
  return `To sign in, open ${url} and enter the code ${code}. Then try again.`;
}

/** The code that a failure asks for, so that a client can wait for it and try again itself. */
export function deviceCodeIn(message: string): IDeviceCode | undefined {
  const [, url, code] =
    /^To sign in, open (https:\S+) and enter the code (\S+)\. Then/.exec(message) ?? [];
  return url && code ? { url, code } : undefined;
}
