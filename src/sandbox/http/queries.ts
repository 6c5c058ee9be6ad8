import { BASE_CHARGE, pageCharge } from '../common/charges';
import { GatewayError, Substatus, badRequest, validate } from '../common/errors';
import { stringifyJson } from '../common/json';
import { WHOLE_CONTAINER, contains, intersect, scopeOfKey, type IScope } from '../keys/ranges';
import { querySpecSchema } from '../query/compilation';
import { compileQuery, type ICompiledQuery } from '../query/compiler';
import type { IPage } from '../query/engine';
import { canComeInParts, isPartToken, pageInParts } from '../query/parts';
import { isForAllRanges, needsMerging, planQuery, sdksCanMerge } from '../query/plan';
import { pinnedKey } from '../query/routing';
import type { IContainer } from '../storage/catalog';
import { ItemReader } from '../storage/reader';
import { listSource, type ISource } from '../storage/source';
import {
  listReply,
  openContainer,
  resourceReply,
  type GatewayRequest,
  type Handler,
  type IAccount,
  type IReply
} from './request';
import { requestedKey, requestedRangeId, requestedScope } from './scope';

/** Serves a query, or a plain read of all items. */
export const queryItems: Handler = async (request, account) => {
  const container = openContainer(request, account);
  const query = queryOf(request);
  const requested = requestedScope(request, container);
  const scope = narrow(
    isForAllRanges(query) ? keyScope(request, container) : requested,
    query,
    container
  );
  if (isForAllRanges(query) && requested && !contains(requested, scope.min)) {
    // Another range answers for this one.
    return listReply({ name: 'Documents', rid: container.rid, results: [] }, BASE_CHARGE, {});
  }
  const readsContainer = request.method === 'POST' && query.syntax.from.length > 0;
  if (!requested && scope.key === undefined && readsContainer) {
    checkCrossPartition(request, query, scope);
  }
  const source = new ItemReader(account.storage, container).source(scope);
  const page = await pageOf(request, account, query, source);
  return listReply(
    { name: 'Documents', rid: container.rid, results: page.results },
    pageCharge(page.matchedBytes),
    { 'x-ms-continuation': page.continuation }
  );
};

export const readQueryPlan: Handler = (request, account) => {
  const container = openContainer(request, account);
  const query = queryOf(request);
  const scope = narrow(requestedScope(request, container), query, container);
  const features = request.header('x-ms-cosmos-supported-query-features');
  return { ...resourceReply(200, planQuery(query, scope, features)), charge: 0 };
};

async function pageOf(
  request: GatewayRequest,
  { engine }: IAccount,
  query: ICompiledQuery,
  source: ISource
): Promise<IPage> {
  const asked = request.page();
  const { pageShare } = request.conditions;
  if (pageShare === 0 && asked.continuation) {
    return { results: [], matchedBytes: 0, continuation: asked.continuation };
  }
  const startsParts =
    pageShare !== undefined &&
    !asked.continuation &&
    requestedRangeId(request) !== undefined &&
    canComeInParts(query);
  return startsParts || isPartToken(asked.continuation)
    ? pageInParts(engine, query, source, asked)
    : engine.page(query, source, asked);
}

/** List or query databases, containers, offers or ranges. */
export async function queryResources(
  request: GatewayRequest,
  { engine }: IAccount,
  list: { name: string; rid: string; resources: (readonly [serial: number, resource: object])[] }
): Promise<IReply> {
  const source = listSource(
    list.resources.map(([serial, resource]) => ({ serial, body: stringifyJson(resource) }))
  );
  const { results, continuation } = await engine.page(queryOf(request), source, request.page());
  return listReply({ ...list, results }, BASE_CHARGE, { 'x-ms-continuation': continuation });
}

function queryOf(request: GatewayRequest): ICompiledQuery {
  return compileQuery(
    request.method === 'GET'
      ? { query: 'SELECT * FROM c' }
      : validate(querySpecSchema, request.json(), 'query')
  );
}

function keyScope(request: GatewayRequest, { definition }: IContainer): IScope {
  return scopeOfKey(definition.partitionKey, requestedKey(request) ?? []);
}

/** Leave out the keys that the query's own filter rules out. */
function narrow(scope: IScope | undefined, query: ICompiledQuery, container: IContainer): IScope {
  const pinned = scopeOfKey(
    container.definition.partitionKey,
    pinnedKey(query, container.keyPaths)
  );
  return intersect(scope ?? WHOLE_CONTAINER, pinned);
}

/** Like the real gateway, leave merging to the client, so that what works here works there. */
function checkCrossPartition(request: GatewayRequest, query: ICompiledQuery, scope: IScope): void {
  if (scope.min === '' && !request.flag('x-ms-documentdb-query-enablecrosspartition')) {
    throw badRequest(
      'Cross partition query is required but disabled. Give a partition key, or set ' +
        'x-ms-documentdb-query-enablecrosspartition to true.'
    );
  }
  if (needsMerging(query) && sdksCanMerge(query)) {
    throw new GatewayError(
      400,
      'The provided cross partition query can not be directly served by the gateway. ' +
        'Run its query plan against each partition key range, as the SDKs do.',
      Substatus.needsQueryPlan,
      stringifyJson(planQuery(query, scope))
    );
  }
}
