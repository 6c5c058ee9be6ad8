/** The account, its databases and their containers. */

import { BASE_CHARGE } from '../common/charges';
import { GatewayError, validate } from '../common/errors';
import { MAX_QUERY_BYTES } from '../common/limits';
import { etagOf } from '../keys/identity';
import type { IContainer, IDatabase } from '../storage/catalog';
import { containerSchema, databaseSchema } from '../storage/definitions';
import { ItemReader } from '../storage/reader';
import { purgeExpired } from '../storage/writer';
import { requestedThroughput } from './offers';
import { queryResources } from './queries';
import { openContainer, resourceReply, type Handler } from './request';

const DELETED = { status: 204, charge: BASE_CHARGE };

export const readAccount: Handler = (request, { interceptor }) => {
  // The address that the client used, so that endpoint discovery does not go around a proxy.
  const endpoint = `http://${request.header('host') ?? ''}/`;
  const locations = [{ name: 'Sandbox', databaseAccountEndpoint: endpoint }];
  return resourceReply(200, {
    id: 'sandbox',
    _rid: 'sandbox',
    _self: '',
    _dbs: '//dbs/',
    media: '//media/',
    addresses: '//addresses/',
    writableLocations: locations,
    readableLocations: locations,
    enableMultipleWriteLocations: false,
    userConsistencyPolicy: { defaultConsistencyLevel: interceptor ? 'Session' : 'Strong' },
    userReplicationPolicy: { asyncReplication: false, minReplicaSetSize: 1, maxReplicasetSize: 1 },
    systemReplicationPolicy: { minReplicaSetSize: 1, maxReplicasetSize: 1 },
    readPolicy: { primaryReadCoefficient: 1, secondaryReadCoefficient: 1 },
    queryEngineConfiguration: JSON.stringify({ maxSqlQueryInputLength: MAX_QUERY_BYTES })
  });
};

export const listDatabases: Handler = (request, account) =>
  queryResources(request, account, {
    name: 'Databases',
    rid: '',
    resources: account.catalog.databases().map(one => [one.serial, describeDatabase(one)])
  });

export const createDatabase: Handler = (request, { catalog }) => {
  const { id } = validate(databaseSchema, request.json(), 'database');
  const database = catalog.createDatabase(id, requestedThroughput(request));
  return resourceReply(201, describeDatabase(database));
};

export const readDatabase: Handler = (request, { catalog }) =>
  resourceReply(200, describeDatabase(catalog.database(request.name('dbs'))));

export const deleteDatabase: Handler = (request, { catalog }) => {
  catalog.deleteDatabase(catalog.database(request.name('dbs')));
  return DELETED;
};

export const listContainers: Handler = (request, account) => {
  const database = account.catalog.database(request.name('dbs'));
  return queryResources(request, account, {
    name: 'DocumentCollections',
    rid: database.rid,
    resources: account.catalog.containers(database).map(one => [one.serial, describeContainer(one)])
  });
};

export const createContainer: Handler = (request, { catalog }) => {
  const container = catalog.createContainer(
    catalog.database(request.name('dbs')),
    validate(containerSchema, request.json(), 'container'),
    requestedThroughput(request)
  );
  return resourceReply(201, describeContainer(container));
};

export const readContainer: Handler = (request, { catalog, storage }) => {
  const container = catalog.container(request.name('dbs'), request.name('colls'));
  const reply = resourceReply(200, describeContainer(container));
  if (!request.flag('x-ms-documentdb-populatequotainfo')) {
    return reply;
  }
  purgeExpired(storage, container);
  const { count, bytes } = new ItemReader(storage, container).usage();
  const size = Math.ceil(bytes / 1024);
  const usage = `documentsCount=${count};documentsSize=${size};collectionSize=${size}`;
  return { ...reply, headers: { ...reply.headers, 'x-ms-resource-usage': usage } };
};

export const replaceContainer: Handler = (request, account) => {
  const { catalog } = account;
  const container = openContainer(request, account);
  const ifMatch = request.header('if-match');
  if (ifMatch && ifMatch !== '*' && ifMatch !== etagOf(container.revision)) {
    throw new GatewayError(412, 'The container has changed since the given etag was read.');
  }
  catalog.replaceContainer(container, validate(containerSchema, request.json(), 'container'));
  return readContainer(request, account);
};

export const deleteContainer: Handler = (request, { catalog }) => {
  catalog.deleteContainer(catalog.container(request.name('dbs'), request.name('colls')));
  return DELETED;
};

function describeDatabase({ id, rid, self, ts }: IDatabase): object {
  return { id, _rid: rid, _self: self, _etag: etagOf(0), _colls: 'colls/', _ts: ts };
}

function describeContainer({ definition, rid, self, revision, ts }: IContainer): object {
  return {
    indexingPolicy: {
      indexingMode: 'consistent',
      automatic: true,
      includedPaths: [{ path: '/*' }],
      excludedPaths: [{ path: '/"_etag"/?' }]
    },
    ...definition,
    _rid: rid,
    _self: self,
    _etag: etagOf(revision),
    _docs: 'docs/',
    _ts: ts
  };
}
