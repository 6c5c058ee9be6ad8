import { unsupported } from '../errors';
import { checkPlainKey, checkSignature } from './auth';
import { getItems, itemOperation, postItems } from './items';
import * as metadata from './metadata';
import { listOffers, readOffer, replaceOffer } from './offers';
import { listRanges, splitRange } from './ranges';
import type { GatewayRequest, Handler } from './request';

const GATEWAY_ROUTES: Record<string, Handler> = {
  'GET /': metadata.readAccount,
  'GET /dbs': metadata.listDatabases,
  'POST /dbs': queryOr(metadata.listDatabases, metadata.createDatabase),
  'GET /dbs/*': metadata.readDatabase,
  'DELETE /dbs/*': metadata.deleteDatabase,
  'GET /dbs/*/colls': metadata.listContainers,
  'POST /dbs/*/colls': queryOr(metadata.listContainers, metadata.createContainer),
  'GET /dbs/*/colls/*': metadata.readContainer,
  'PUT /dbs/*/colls/*': metadata.replaceContainer,
  'DELETE /dbs/*/colls/*': metadata.deleteContainer,
  'GET /dbs/*/colls/*/pkranges': listRanges,
  'GET /dbs/*/colls/*/docs': getItems,
  'POST /dbs/*/colls/*/docs': postItems,
  'GET /dbs/*/colls/*/docs/*': itemOperation('Read'),
  'PUT /dbs/*/colls/*/docs/*': itemOperation('Replace'),
  'PATCH /dbs/*/colls/*/docs/*': itemOperation('Patch'),
  'DELETE /dbs/*/colls/*/docs/*': itemOperation('Delete'),
  'GET /offers': listOffers,
  'POST /offers': listOffers,
  'GET /offers/*': readOffer,
  'PUT /offers/*': replaceOffer
};

/** Routes under `/_sandbox`, which Azure does not have. */
const CONTROL_ROUTES: Record<string, Handler> = {
  'POST /dbs/*/colls/*/split': splitRange
};

export const serveGateway: Handler = (request, account) => {
  checkSignature(request, account.key);
  if (['pre', 'post'].some(when => request.header(`x-ms-documentdb-${when}-trigger-include`))) {
    throw unsupported('triggers');
  }
  return route(GATEWAY_ROUTES, request)(request, account);
};

export const serveControl: Handler = (request, account) => {
  checkPlainKey(request, account.key);
  return route(CONTROL_ROUTES, request)(request, account);
};

function route(routes: Record<string, Handler>, { method, segments }: GatewayRequest): Handler {
  const shape = segments.map((segment, at) => (at % 2 === 0 ? segment : '*')).join('/');
  const handler = routes[`${method} /${shape}`];
  if (!handler) {
    throw unsupported(`${method} /${shape}`);
  }
  return handler;
}

function queryOr(query: Handler, create: Handler): Handler {
  return (request, account) => (request.isQuery ? query : create)(request, account);
}
