import { badRequest } from '../common/errors';
import { itemSerial } from '../keys/identity';
import { Operations, type IOperation } from '../operations/operations';
import type { IContainer } from '../storage/catalog';
import { ItemReader } from '../storage/reader';
import { runBatch } from './batch';
import { readChangeFeed } from './feed';
import { queryItems, readQueryPlan } from './queries';
import { openContainer, type GatewayRequest, type Handler, type IAccount } from './request';
import { requestedKey } from './scope';

export const getItems: Handler = (request, account) =>
  request.header('a-im') ? readChangeFeed(request, account) : queryItems(request, account);

/** One route serves many purposes, which headers tell apart. */
export const postItems: Handler = (request, account) => {
  if (request.flag('x-ms-cosmos-is-query-plan-request')) {
    return readQueryPlan(request, account);
  }
  if (request.isQuery) {
    return queryItems(request, account);
  }
  if (request.flag('x-ms-cosmos-is-batch-request')) {
    return runBatch(request, account);
  }
  const type = request.flag('x-ms-documentdb-is-upsert') ? 'Upsert' : 'Create';
  return itemOperation(type)(request, account);
};

export function itemOperation(type: IOperation['type']): Handler {
  return (request, account) => {
    const container = openContainer(request, account);
    const key = requestedKey(request);
    if (!key) {
      throw badRequest('Give the partition key in the header x-ms-documentdb-partitionkey.');
    }
    const { status, charge, etag, body } = account.storage.transaction(() =>
      new Operations(account.storage, container).run({
        type,
        key,
        id: idOf(request, account, container),
        body: request.json(),
        ifMatch: request.header('if-match'),
        ifNoneMatch: request.header('if-none-match')
      })
    );
    const silent = request.prefersMinimal && type !== 'Read';
    return { status, charge, headers: { etag }, body: silent ? undefined : body };
  };
}

/** The item's id, also when the path is its `_self` link. */
function idOf(request: GatewayRequest, { storage }: IAccount, container: IContainer): string {
  const name = request.name('docs');
  const serial = request.name('colls') === container.rid ? itemSerial(name) : undefined;
  return (serial ? new ItemReader(storage, container).findBySerial(serial)?.id : undefined) ?? name;
}
