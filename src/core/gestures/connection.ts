// How a cell names an account on each target, without ever holding its secret.
import type { LinkSummary } from '../api';
import { parseVaultSecret } from '../links';
import type { EntraMethod } from '../signin';
import { TARGETS, type HostLanguage, type ITarget, type TargetId } from '../targets';
import { listOf } from '../text';
import { slug } from './names';
import { hostString } from './quoting';
import { readsStore, type ISetupRequest } from './request';
import type { CellOptions, HostSyntax } from './syntax';

const SECRET_SCOPE = 'cosmos';
const VAULT_PLACEHOLDER = 'https://<vault>.vault.azure.net/';

const AUTH_TYPE = 'spark.cosmos.auth.type';
const CLIENT_ID = 'spark.cosmos.auth.aad.clientId';

const GATEWAY = {
  synapse2: ['spark.cosmos.connection.mode', 'Gateway'],
  synapse3: ['spark.cosmos.useGatewayMode', 'true'],
  connector: ['spark.cosmos.useGatewayMode', 'true']
} as const;

const METHOD_WORDS = {
  'azure-cli': 'through the Azure CLI',
  'device-code': 'with a device code',
  'managed-identity': 'as a managed identity'
};

const FABRIC_TOKEN_OPTIONS: CellOptions = [
  [AUTH_TYPE, 'AccessToken'],
  ['spark.cosmos.auth.aad.audience', 'https://cosmos.azure.com/'],
  [
    'spark.cosmos.accountDataResolverServiceName',
    'com.azure.cosmos.spark.fabric.FabricAccountDataResolver'
  ],
  ['spark.cosmos.useGatewayMode', 'true']
];

interface ISecretReader {
  readonly code: string;
  /** Tells the user where to put the key. */
  readonly advice: string;
  readonly imports?: string;
  /** The environment variable, where the key comes from one. */
  readonly variable?: string;
}

/** Whether the account is Cosmos DB in Fabric, which has no keys and takes the notebook's token. */
export function usesFabricToken({ target, link }: ISetupRequest): boolean {
  return target === 'fabric' && /\.cosmos\.fabric\.microsoft\.com(?:[:/]|$)/i.test(link.endpoint);
}

/** The code that reads a linked service's key, or its client secret, from the target's store. */
export function secretReader(
  store: NonNullable<ITarget['secretStore']>,
  link: Pick<LinkSummary, 'name' | 'signIn'>,
  language: HostLanguage
): ISecretReader {
  const text = (value: string): string => hostString(value, language);
  const [what, suffix] = entraMethodOf(link)
    ? ["service principal's secret", 'client_secret']
    : ["account's key", 'key'];
  const inVault = parseVaultSecret(link.signIn?.keyVaultSecret ?? '');
  const variable = `COSMOS_${slug(link.name)}_${suffix}`.toUpperCase();
  const secret = inVault?.name ?? `${slug(link.name)}_${suffix}`.toLowerCase().replaceAll('_', '-');
  switch (store) {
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
        code: `notebookutils.credentials.getSecret(${text(inVault?.vault ?? VAULT_PLACEHOLDER)}, ${text(secret)})`,
        advice: inVault
          ? `The secret ${secret} must hold the account's key alone, not a connection string.`
          : `Replace <vault> with the key vault that holds the ${what} as ${secret}.`
      };
  }
}

/** Like `secretReader`, on any target. Synapse's linked services do not serve here, so it uses a vault. */
export function secretOn(
  { target, link }: { target: TargetId; link: Pick<LinkSummary, 'name' | 'signIn'> },
  language: HostLanguage
): ISecretReader {
  const store = target === 'local' ? 'environment' : TARGETS[target].secretStore;
  const reader = secretReader(store ?? 'key-vault', link, language);
  // Synapse has its own name for Fabric's utilities.
  return store
    ? reader
    : { ...reader, code: reader.code.replace(/^notebookutils/, 'mssparkutils') };
}

/** How the linked service signs in to its account, unless that is with a key. */
function entraMethodOf({ signIn }: Pick<LinkSummary, 'signIn'>): EntraMethod | undefined {
  return signIn?.keyVaultSecret === undefined ? signIn?.method : undefined;
}

/** The options that name the account and sign in, and the lines that must stand above them. */
interface IConnection {
  readonly options: CellOptions;
  readonly imports: readonly string[];
  readonly comments: readonly string[];
}

export function connectionFor(request: ISetupRequest, syntax: HostSyntax): IConnection {
  const { link } = request;
  const { secretStore, dialect } = TARGETS[request.target];
  // The analytical store is not reached through the account's endpoint.
  const gateway = link.privateEndpoint && !readsStore(request) ? [GATEWAY[dialect]] : [];
  if (!secretStore) {
    const options = [['spark.synapse.linkedService', link.name] as const, ...gateway];
    return { options, imports: [], comments: [] };
  }
  const endpoint = ['spark.cosmos.accountEndpoint', link.endpoint] as const;
  if (usesFabricToken(request)) {
    return { options: [endpoint, ...FABRIC_TOKEN_OPTIONS], imports: [], comments: [] };
  }
  const signIn = signInFor(request, secretReader(secretStore, link, syntax.language));
  const options = [endpoint, ...signIn.options, ...gateway];
  const blanks = [
    link.endpoint,
    link.database,
    ...signIn.options.map(([, value]) => value)
  ].flatMap(value =>
    typeof value === 'string' ? (/<(account|database|\w+-id)>/.exec(value)?.[0] ?? []) : []
  );
  // A conversion says so itself, of an account that it does not know.
  const toDo =
    blanks.length > 0 && (link.needs ?? link.signIn) ? [`Fill in ${listOf(blanks, 'and')}.`] : [];
  return { ...signIn, options, comments: [...signIn.comments, ...toDo] };
}

/** The linked service's own way where the target has it, and else a service principal. */
function signInFor({ link, target }: ISetupRequest, secret: ISecretReader): IConnection {
  const { label, hasManagedIdentity } = TARGETS[target];
  const method = entraMethodOf(link);
  const { code, advice } = secret;
  const imports = secret.imports ? [secret.imports] : [];
  if (!method) {
    return { options: [['spark.cosmos.accountKey', { code }]], imports, comments: [advice] };
  }
  const { tenantId = '<tenant-id>', clientId } = link.signIn ?? {};
  const tenant = ['spark.cosmos.account.tenantId', tenantId] as const;
  if (method === 'managed-identity' && hasManagedIdentity) {
    const client: CellOptions = clientId ? [[CLIENT_ID, clientId]] : [];
    const options: CellOptions = [[AUTH_TYPE, 'ManagedIdentity'], tenant, ...client];
    return { options, imports: [], comments: ["Signs in as the cluster's managed identity."] };
  }
  const isOwn = method === 'service-principal';
  const standIn = isOwn
    ? []
    : [`${label} cannot sign in ${METHOD_WORDS[method]}, so this uses a service principal.`];
  return {
    options: [
      [AUTH_TYPE, 'ServicePrincipal'],
      tenant,
      [CLIENT_ID, (isOwn ? clientId : undefined) ?? '<client-id>'],
      ['spark.cosmos.auth.aad.clientSecret', { code }]
    ],
    imports,
    comments: [...standIn, advice]
  };
}

/** The name under which Microsoft's connector shows an account to Spark SQL. */
export function catalogName(link: LinkSummary): string {
  return `cosmos_${slug(link.name).toLowerCase()}`;
}

/** The statements that register a catalog. */
export function registerCatalog(name: string, options: CellOptions, syntax: HostSyntax): string {
  const prefix = `spark.sql.catalog.${name}`;
  return [
    syntax.setting('spark.conf.set', prefix, 'com.azure.cosmos.spark.CosmosCatalog'),
    ...options.map(([key, value]) => syntax.setting('spark.conf.set', `${prefix}.${key}`, value))
  ].join('\n');
}
