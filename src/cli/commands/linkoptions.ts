// The options that `link add` and `link edit` share. A secret is never an argument.
import { Option, type Command, type CommandUnknownOpts } from '@commander-js/extra-typings';

import { GesturesError } from '../../core/common/errors';
import type { RequestOf } from '../../core/contract/routes';
import { ENTRA_METHODS } from '../../core/contract/signin';
import { jsonOption } from '../common/options';

export function withLinkOptions(command: Command) {
  return command
    .argument('<name>')
    .addOption(
      new Option(
        '--connection-string-env <variable>',
        'the environment variable that holds the connection string'
      ).conflicts(['endpoint', 'signIn'])
    )
    .option('--endpoint <url>', "the account's URL, in place of a connection string")
    .addOption(
      new Option('--sign-in <method>', 'how to sign in to Entra ID').choices(ENTRA_METHODS)
    )
    .option('--tenant-id <id>', 'the Entra ID tenant')
    .option('--client-id <id>', 'of a service principal, or of a user-assigned managed identity')
    .option(
      '--client-secret-env <variable>',
      "the variable that holds a service principal's secret"
    )
    .option('--key-vault-secret <url>', 'sign in to Key Vault, and use the key in this secret')
    .option('--database <name>', 'required unless the connection string names one')
    .option('--read-only', 'refuse every write through this linked service')
    .option('--private-endpoint', 'the account is behind one, so cells ask for gateway mode')
    .addOption(jsonOption());
}

type LinkOptions = Omit<
  ReturnType<ReturnType<typeof withLinkOptions>['opts']>,
  'readOnly' | 'privateEndpoint'
> & { readOnly?: boolean; privateEndpoint?: boolean };

export function linkChoiceOf(
  options: LinkOptions,
  command: CommandUnknownOpts
): Omit<RequestOf<'links/add'>, 'name'> {
  const { endpoint, database, readOnly, privateEndpoint } = options;
  const { signIn: method, tenantId, clientId, keyVaultSecret, clientSecretEnv } = options;
  if (!method && (tenantId ?? clientId ?? keyVaultSecret ?? clientSecretEnv) !== undefined) {
    command.error('error: say with --sign-in how to sign in to Entra ID');
  }
  const connectionString = readVariable('--connection-string-env', options.connectionStringEnv);
  const clientSecret = readVariable('--client-secret-env', clientSecretEnv);
  const signIn = method && { method, tenantId, clientId, clientSecret, keyVaultSecret };
  return { connectionString, endpoint, signIn, database, readOnly, privateEndpoint };
}

function readVariable(option: string, name: string | undefined): string | undefined {
  const value = name && process.env[name];
  if (name === undefined || value?.trim()) {
    return value;
  }
  // The shell may have put the secret itself here, so anything but a name is not repeated.
  throw new GesturesError(
    'invalid',
    /^\w{1,60}$/.test(name)
      ? `The environment variable ${name} is not set, or is empty.`
      : `${option} takes an environment variable's name, not its value.`
  );
}
