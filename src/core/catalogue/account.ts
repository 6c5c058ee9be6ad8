import { ANY_USE, EVERY_TARGET, LINKED } from './scopes';
import type { IOptionSpec } from './spec';

export const LINK = 'spark.synapse.linkedService';
export const ENDPOINT = 'spark.cosmos.accountEndpoint';
export const KEY = 'spark.cosmos.accountKey';
export const DATABASE = 'spark.cosmos.database';
export const CONTAINER = 'spark.cosmos.container';

const SIGN_IN = { ...ANY_USE, type: 'string', automatic: true } as const;
const ENTRA = { ...SIGN_IN, local: 'ignored' } as const;
const TENANT = 'spark.cosmos.account.tenantId';
const CUSTOM_CLOUD = { option: 'spark.cosmos.account.azureEnvironment', values: ['Custom'] };

/** The options that bring credentials of their own. */
export const SIGNS_IN_ITSELF = [LINK, 'spark.cosmos.accountDataResolverServiceName'];

/** Which account to reach, and how to sign in. */
export const ACCOUNT_OPTIONS: readonly IOptionSpec[] = [
  {
    ...SIGN_IN,
    name: LINK,
    targets: LINKED,
    replacedBy: ENDPOINT,
    excludes: [ENDPOINT],
    help: 'The linked service that names the account and the database.'
  },
  {
    ...SIGN_IN,
    name: ENDPOINT,
    type: 'url',
    targets: EVERY_TARGET,
    help: "The account's URL, where no linked service is named."
  },
  {
    ...SIGN_IN,
    name: DATABASE,
    targets: EVERY_TARGET,
    help: 'The database, where no linked service is named.'
  },
  { ...SIGN_IN, name: CONTAINER, targets: EVERY_TARGET, help: 'The container.' },
  {
    ...SIGN_IN,
    name: KEY,
    targets: EVERY_TARGET,
    secret: true,
    help: "The account's key. Read it from a secret store; never write it in a cell."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.auth.type',
    type: 'enum',
    values: ['MasterKey', 'ServicePrincipal', 'ServicePrinciple', 'ManagedIdentity', 'AccessToken'],
    default: 'MasterKey',
    needs: [
      {
        subject: 'Signing in with ManagedIdentity',
        values: ['ManagedIdentity'],
        options: [TENANT],
        unless: SIGNS_IN_ITSELF
      },
      {
        subject: 'Signing in with ServicePrincipal',
        values: ['ServicePrincipal', 'ServicePrinciple'],
        options: [
          TENANT,
          'spark.cosmos.auth.aad.clientId',
          ['spark.cosmos.auth.aad.clientSecret', 'spark.cosmos.auth.aad.clientCertPemBase64']
        ],
        unless: SIGNS_IN_ITSELF
      }
    ],
    local: 'refused',
    help: 'How to sign in to the account. MasterKey takes spark.cosmos.accountKey.'
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.auth.accessToken',
    targets: ['synapse'],
    secret: true,
    help: 'An Entra ID token, for the sign-in type AccessToken on Synapse.'
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.account.tenantId',
    local: 'ignored',
    help: 'The Entra ID tenant of a service principal or managed identity.'
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.account.subscriptionId',
    local: 'ignored',
    help: "The account's subscription, for catalog commands under Entra ID."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.account.resourceGroupName',
    local: 'ignored',
    help: "The account's resource group, for catalog commands under Entra ID."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.account.azureEnvironment',
    type: 'enum',
    values: ['Azure', 'AzureChina', 'AzureUsGovernment', 'AzureGermany', 'Custom'],
    default: 'Azure',
    local: 'ignored',
    needs: [
      {
        subject: 'A custom Azure cloud',
        values: ['Custom'],
        options: [`${CUSTOM_CLOUD.option}.management`, `${CUSTOM_CLOUD.option}.aad`]
      }
    ],
    help: 'The Azure cloud that holds the account.'
  },
  {
    ...ENTRA,
    name: `${CUSTOM_CLOUD.option}.aad`,
    onlyWith: CUSTOM_CLOUD,
    help: "The URL of a custom cloud's Entra ID."
  },
  {
    ...ENTRA,
    name: `${CUSTOM_CLOUD.option}.management`,
    onlyWith: CUSTOM_CLOUD,
    help: "The URL of a custom cloud's resource manager."
  },
  {
    ...ENTRA,
    name: `${CUSTOM_CLOUD.option}.management.scope`,
    since: '4.44.0',
    onlyWith: CUSTOM_CLOUD,
    help: "The token scope of a custom cloud's resource manager, for catalog commands."
  },
  {
    ...ENTRA,
    name: 'spark.cosmos.auth.aad.resourceId',
    help: 'The resource id that picks one of several managed identities.'
  },
  {
    ...ENTRA,
    name: 'spark.cosmos.auth.aad.clientCertSendChain',
    type: 'boolean',
    default: 'false',
    help: "Present the certificate's whole chain, where the tenant trusts it by subject and issuer."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.auth.aad.clientId',
    local: 'ignored',
    help: "The service principal's application id."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.auth.aad.clientSecret',
    secret: true,
    local: 'ignored',
    help: "The service principal's secret."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.auth.aad.clientCertPemBase64',
    secret: true,
    local: 'ignored',
    help: "The service principal's certificate, as Base64 of a PEM file."
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.auth.aad.audience',
    local: 'ignored',
    help: 'The audience to request a token for, on Fabric.'
  },
  {
    ...SIGN_IN,
    name: 'spark.cosmos.accountDataResolverServiceName',
    local: 'refused',
    help: 'A class that supplies the account and its token.'
  }
];
