import { unsupported } from '../common/errors';
import { checkPlainKey, checkSignature } from './auth';
import { getItems, itemOperation, postItems } from './items';
import { listOffers, readOffer, replaceOffer } from './offers';
import { listRanges } from './ranges';
import type { GatewayRequest, Handler, IConditions, IReply } from './request';
import { inSession } from './session';
import * as metadata from './metadata';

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
  'GET /dbs/*/colls/*/docs': inSession(getItems),
  'POST /dbs/*/colls/*/docs': inSession(postItems),
  'GET /dbs/*/colls/*/docs/*': inSession(itemOperation('Read')),
  'PUT /dbs/*/colls/*/docs/*': inSession(itemOperation('Replace')),
  'PATCH /dbs/*/colls/*/docs/*': inSession(itemOperation('Patch')),
  'DELETE /dbs/*/colls/*/docs/*': inSession(itemOperation('Delete')),
  'GET /offers': listOffers,
  'POST /offers': listOffers,
  'GET /offers/*': readOffer,
  'PUT /offers/*': replaceOffer
};

export const serveGateway: Handler = (request, account) => {
  checkSignature(request, account.key);
  if (['pre', 'post'].some(when => request.header(`x-ms-documentdb-${when}-trigger-include`))) {
    throw unsupported('triggers');
  }
  const handler = route(GATEWAY_ROUTES, request);
  const next = async (conditions: IConditions = {}): Promise<IReply> => {
    request.conditions = conditions;
    return handler(request, account);
  };
  return account.interceptor ? account.interceptor.serve(request, next) : next();
};

/** Serves the routes under `/_sandbox`, which Azure does not have. */
export function controlHandler(routes: Record<string, Handler>): Handler {
  return (request, account) => {
    checkPlainKey(request, account.key);
    return route(routes, request)(request, account);
  };
}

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
