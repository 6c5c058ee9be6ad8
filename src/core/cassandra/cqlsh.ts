import { slug } from '../code/names';
import type { LinkSummary } from '../contract/routes';
import { fromEndpoint } from './address';

export const SHELLS = ['posix', 'powershell'] as const;
export type Shell = (typeof SHELLS)[number];

interface ICqlshCommand {
  readonly command: string;
  /** The environment variable that must hold the key, for an account that has one. */
  readonly variable?: string;
}

function quote(word: string, shell: Shell): string {
  if (/^\w[\w.:-]*$/.test(word)) {
    return word;
  }
  // PowerShell takes curly quotes for straight ones.
  return `'${shell === 'posix' ? word.replaceAll("'", "'\\''") : word.replace(/['‘-‛]/g, '$&$&')}'`;
}

/** The command that opens cqlsh on a linked service's keyspace. It never holds the key. */
export function cqlshCommand(
  link: LinkSummary,
  { shell = 'posix', validate = true }: { shell?: Shell; validate?: boolean } = {}
): ICqlshCommand {
  const { host, port, usesTls, user } = fromEndpoint(link.endpoint);
  const variable = user && `COSMOS_${slug(link.name).toUpperCase()}_KEY`;
  const isPosix = shell === 'posix';
  const environment = Object.entries(
    usesTls ? { SSL_VERSION: 'TLSv1_2', SSL_VALIDATE: validate } : {}
  );
  const words = [
    ...environment.map(([name, value]) =>
      isPosix ? `${name}=${value}` : `$env:${name}='${value}';`
    ),
    ...['cqlsh', quote(host, shell), port],
    ...(user ? ['-u', quote(user, shell), '-p', `"$${isPosix ? '' : 'env:'}${variable}"`] : []),
    ...['-k', quote(link.database, shell)],
    ...(usesTls ? ['--ssl'] : []),
    ...(link.isPlainServer ? [] : ['--protocol-version=4'])
  ];
  return { command: words.join(' '), variable };
}
