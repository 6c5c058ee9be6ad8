// The service's contract. Each route is `POST /v1/<name>` with a JSON request and a JSON reply.
import * as z from 'zod';

import { FORMATS } from '../catalogue/spec';
import { ERROR_CODES } from '../common/errors';
import { isJsonObject, type IJsonObject, type JsonValue } from '../common/json';
import { schemaReport } from '../schema/report';
import { structType as sparkStruct } from '../schema/sparktypes';
import { structType as storeStruct } from '../schema/storecolumns';
import { API_NAMES } from './apinames';
import { streamStatus } from './kernel';
import { linkNeeds, signInChoice, signInSummary } from './signin';
import { STORE_ROUTES } from './stores';

export const DEFAULT_PREVIEW_LIMIT = 100;

const name = z.string().min(1);
const count = z.int().positive();
const nothing = z.object({});
const containerAddress = z.object({ link: name, container: name });

/** A linked service as clients see it: everything but its secret. */
const linkSummary = z.object({
  name,
  api: z.enum(API_NAMES),
  endpoint: z.string(),
  /** Present for a Cassandra or MongoDB server that is not Cosmos DB. */
  isPlainServer: z.literal(true).optional(),
  database: z.string(),
  readOnly: z.boolean(),
  /** Absent for a stored key or password. */
  signIn: signInSummary.optional(),
  privateEndpoint: z.literal(true).optional(),
  /** Present while an imported linked service cannot be used. */
  needs: linkNeeds.optional()
});

/** An account and how to sign in: a connection string, or else the other two. */
const accountChoice = z.object({
  connectionString: z.string().optional(),
  endpoint: z.string().optional(),
  signIn: signInChoice.optional()
});

const linkChoice = accountChoice.extend({
  name,
  database: name.optional(),
  readOnly: z.boolean().optional(),
  privateEndpoint: z.boolean().optional()
});

/** A linked service as Synapse or Data Factory defines it. */
const linkDefinition = z.object({
  name,
  api: z.enum(['nosql', 'mongodb']),
  typeProperties: z.record(z.string(), z.unknown()),
  /** Their default values. */
  parameters: z.record(z.string(), z.string()),
  /** The URLs of Key Vaults, by the names of their linked services. */
  vaults: z.record(z.string(), z.string())
});

const throughput = z.discriminatedUnion('kind', [
  z.object({
    kind: z.enum(['manual', 'autoscale']),
    requestUnits: z.number(),
    /** Whether the container draws on its database's throughput. */
    shared: z.boolean()
  }),
  z.object({ kind: z.enum(['serverless', 'unknown']) })
]);

/** What the first documents of a MongoDB collection hold. */
const documentSample = z.object({
  count: z.int(),
  /** For the MongoDB connector. */
  columns: sparkStruct,
  /** Those of the columns that are ObjectIds, which Spark holds as hex. */
  objectIds: z.array(z.string()),
  /** Of its analytical store, or of the one that it would have. */
  storeColumns: storeStruct
});

const containerInfo = z.object({
  name,
  partitionKey: z.array(z.string()),
  /** Present where the account says that the container has Azure's own analytical store. */
  hasAzureStore: z.literal(true).optional(),
  /** Whether it has the change feed of all versions and deletes, if that was asked. */
  hasAllVersions: z.boolean().optional(),
  sample: documentSample.optional(),
  /** A Cassandra table's columns with their CQL types, the primary key's first and in its order. */
  columns: z
    .array(
      z.object({
        name: z.string(),
        type: z.string(),
        kind: z.enum(['partition', 'clustering', 'static', 'regular']),
        descending: z.literal(true).optional()
      })
    )
    .optional(),
  /** A Cassandra table's default time to live, in seconds. */
  timeToLive: z.int().optional()
});

const previewPage = z.object({
  /** A query can select plain values as well as items. */
  items: z.array(z.custom<JsonValue>()),
  requestCharge: z.number(),
  more: z.boolean(),
  /** Whether the RU cap, not the limit, ended this page. */
  capped: z.boolean(),
  /** Present when there is more: pass it to `items/more`. */
  cursor: z.string().optional()
});

const pageBounds = {
  limit: count.default(DEFAULT_PREVIEW_LIMIT),
  maxRequestCharge: z.number().positive().optional()
};

export const ROUTES = {
  about: { request: nothing, reply: z.object({ version: z.string() }) },
  'links/list': { request: nothing, reply: z.array(linkSummary) },
  'links/describe': { request: z.object({ name }), reply: linkSummary },
  'links/add': { request: linkChoice, reply: linkSummary },
  /** Changes what is given and keeps the rest, the secret included. */
  'links/edit': { request: linkChoice.extend({ newName: name.optional() }), reply: linkSummary },
  'links/import': {
    request: linkDefinition.extend({ replace: z.boolean().optional() }),
    reply: z.object({ link: linkSummary, isUnchanged: z.boolean() })
  },
  /** Waits until the user has entered a device code that a failure asked for. */
  'links/await-sign-in': { request: z.object({ code: z.string() }), reply: nothing },
  'links/remove': { request: z.object({ name }), reply: nothing },
  'links/test': { request: z.object({ name }), reply: z.object({ containers: z.int() }) },
  /** The databases of an account that is linked already, or is about to be. */
  'databases/list': {
    request: accountChoice.extend({ link: name.optional() }),
    reply: z.object({
      account: z.string(),
      databases: z.array(z.string()),
      /** The database that the connection string or the linked service names. */
      named: z.string().optional()
    })
  },
  'containers/list': {
    request: z.object({ link: name }),
    reply: z.array(containerInfo.extend({ throughput }))
  },
  'containers/describe': {
    /** A MongoDB collection's sample costs RU, as does trying a feed, so each is done only for a cell. */
    request: containerAddress.extend({
      withSample: z.boolean().optional(),
      withFeed: z.boolean().optional()
    }),
    reply: containerInfo
  },
  'containers/create': {
    request: containerAddress.extend({
      partitionKey: z.array(z.string()),
      /** Manual RU/s. Without it the account's default applies. */
      throughput: count.optional()
    }),
    reply: containerInfo
  },
  'items/preview': {
    request: containerAddress.extend({
      query: z.string().optional(),
      /** Read the analytical store, which takes no query and costs no RU. */
      fromStore: z.boolean().optional(),
      ...pageBounds
    }),
    reply: previewPage
  },
  'items/more': { request: z.object({ cursor: z.string(), ...pageBounds }), reply: previewPage },
  'items/schema': {
    request: containerAddress.extend({ sample: count.optional() }),
    reply: schemaReport.extend({ requestCharge: z.number() })
  },
  /** The columns that a Spark format gives the container with these options. It may take a sample. */
  'items/columns': {
    request: containerAddress.extend({
      format: z.enum(FORMATS).default('cosmos.oltp'),
      options: z.record(z.string(), z.string()).default({})
    }),
    reply: z.object({ schema: sparkStruct })
  },
  'items/upsert': {
    request: containerAddress.extend({ items: z.array(z.custom<IJsonObject>(isJsonObject)) }),
    reply: z.object({
      written: z.int(),
      /** How many of those are new, and took no other item's place. */
      created: z.int(),
      requestCharge: z.number(),
      failures: z.array(z.object({ index: z.int(), cause: z.string() }))
    })
  },
  ...STORE_ROUTES,
  /** Every kernel's running streams. Given `after`, it waits up to 20 s for another revision. */
  'streams/list': {
    request: z.object({ after: z.string().optional() }),
    reply: z.object({ revision: z.string(), streams: z.array(streamStatus) })
  },
  'streams/stop': { request: z.object({ id: z.string() }), reply: nothing },
  /** A kernel tells its streams about once a second, and learns which of them to stop. */
  'streams/report': {
    request: z.object({ kernel: name, streams: z.array(streamStatus) }),
    reply: z.object({ stop: z.array(z.string()) })
  },
  /** The containers that can play a live feed: none, unless the link leads to the sandbox. */
  'sandbox/feeds': {
    request: z.object({ link: name }),
    reply: z.array(z.object({ container: name, playing: z.boolean() }))
  },
  'sandbox/connection': { request: nothing, reply: z.object({ connectionString: z.string() }) },
  /** The names of the linked services that lead to the sandbox. */
  'sandbox/links': { request: nothing, reply: z.array(name) },
  /** Make what is missing of a linked service to the sandbox, and of its containers. */
  'sandbox/provide': {
    request: z.object({ link: name, containers: z.array(name) }),
    reply: linkSummary
  },
  'sandbox/play': { request: containerAddress.extend({ playing: z.boolean() }), reply: nothing }
} as const;

/** Whether Jupyter may forward a route. The others reply with a secret, or are for kernels. */
export function isOpenToBrowsers(route: string): boolean {
  return Object.hasOwn(ROUTES, route) && !['sandbox/connection', 'streams/report'].includes(route);
}

/** The body of every reply whose status is not 200. */
export const errorReply = z.object({
  code: z.enum(ERROR_CODES),
  message: z.string(),
  // Clients make a link of the URL, so any other scheme leaves them with the message alone.
  deviceCode: z
    .object({ url: z.string().startsWith('https://'), code: z.string() })
    .optional()
    .catch(undefined)
});

export type RouteName = keyof typeof ROUTES;
export type RequestOf<Name extends RouteName> = z.input<(typeof ROUTES)[Name]['request']>;
export type ParsedRequestOf<Name extends RouteName> = z.output<(typeof ROUTES)[Name]['request']>;
export type ReplyOf<Name extends RouteName> = z.output<(typeof ROUTES)[Name]['reply']>;

/** Calls a route, however this client reaches the service. */
export type Caller = <Name extends RouteName>(
  name: Name,
  request: RequestOf<Name>
) => Promise<ReplyOf<Name>>;

export type AccountChoice = z.infer<typeof accountChoice>;
export type ContainerAddress = z.infer<typeof containerAddress>;
export type ContainerInfo = z.infer<typeof containerInfo>;
export type ContainerListing = ReplyOf<'containers/list'>[number];
export type LinkDefinition = z.infer<typeof linkDefinition>;
export type DocumentSample = z.infer<typeof documentSample>;
export type LinkSummary = z.infer<typeof linkSummary>;
export type PreviewPage = z.infer<typeof previewPage>;
export type Throughput = z.infer<typeof throughput>;
