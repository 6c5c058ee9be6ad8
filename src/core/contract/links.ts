// Text about linked services that the service, the command line and the panel share.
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
