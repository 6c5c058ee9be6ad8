// How a cell names an account on each target, without ever holding its secret.
import { slug } from '../code/names';
import type { CellOptions, HostSyntax } from '../code/syntax';
import { listOf } from '../common/text';
import type { LinkSummary } from '../contract/routes';
import { usesFabricToken } from '../gestures/libraries';
import { readsStore, type ISetupRequest } from '../gestures/request';
import { entraMethodOf, secretOn, type ISecretReader } from '../gestures/secretstores';
import { TARGETS } from '../targets';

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

/** The options that name the account and sign in, and the lines that must stand above them. */
interface IConnection {
  readonly options: CellOptions;
  readonly imports: readonly string[];
  readonly comments: readonly string[];
}

/** Its `advice` is those of its comments that are about signing in. */
export function connectionFor(
  request: ISetupRequest,
  syntax: HostSyntax
): IConnection & { advice: readonly string[] } {
  const { link } = request;
  const { dialect } = TARGETS[request.target];
  // The analytical store is not reached through the account's endpoint.
  const gateway = link.privateEndpoint && !readsStore(request) ? [GATEWAY[dialect]] : [];
  if (dialect !== 'connector') {
    const options = [['spark.synapse.linkedService', link.name] as const, ...gateway];
    return { options, imports: [], comments: [], advice: [] };
  }
  const endpoint = ['spark.cosmos.accountEndpoint', link.endpoint] as const;
  if (usesFabricToken(request)) {
    return { options: [endpoint, ...FABRIC_TOKEN_OPTIONS], imports: [], comments: [], advice: [] };
  }
  const signIn = signInFor(request, secretOn(request, syntax.language));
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
  return { ...signIn, options, advice: signIn.comments, comments: [...signIn.comments, ...toDo] };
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
