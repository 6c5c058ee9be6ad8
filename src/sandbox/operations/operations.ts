import { readCharge, writeCharge } from '../common/charges';
import { GatewayError, Substatus, badRequest } from '../common/errors';
import { isObject, parseJson, type IJsonObject, type Json } from '../common/json';
import { etagOf } from '../keys/identity';
import { formatKey, keyOfItem, type PartitionKey } from '../keys/partitionkey';
import { WHOLE_CONTAINER, contains, type IScope } from '../keys/ranges';
import type { IContainer } from '../storage/catalog';
import { ItemReader, type IAddress, type IStoredItem } from '../storage/reader';
import type { Storage } from '../storage/storage';
import { ItemWriter } from '../storage/writer';
import { applyPatch } from './patch';

export const OPERATION_TYPES = ['Create', 'Upsert', 'Read', 'Replace', 'Patch', 'Delete'] as const;

/** One thing to do to one item, whether it came alone, in bulk or in a batch. */
export interface IOperation {
  readonly type: (typeof OPERATION_TYPES)[number];
  readonly key: PartitionKey;
  readonly id?: string;
  readonly body?: Json;
  readonly ifMatch?: string;
  readonly ifNoneMatch?: string;
}

export interface IOutcome {
  readonly status: number;
  readonly charge: number;
  readonly etag?: string;
  readonly body?: string;
}

/** Carries out operations within one SQLite transaction. One that throws has changed nothing. */
export class Operations {
  constructor(
    storage: Storage,
    private readonly _container: IContainer,
    options: { atomic?: boolean; scope?: IScope } = {}
  ) {
    this._reader = new ItemReader(storage, _container);
    this._writer = new ItemWriter(storage, _container, options.atomic);
    this._scope = options.scope ?? WHOLE_CONTAINER;
  }

  run(operation: IOperation): IOutcome {
    const { type, body, ifMatch, ifNoneMatch } = operation;
    const address = this._address(operation);
    const stored = this._reader.find(address);
    if (!stored) {
      if (type !== 'Create' && type !== 'Upsert') {
        throw new GatewayError(404, `No item has the id "${address.id}" under this partition key.`);
      }
      return this._put(address, itemOf(body));
    }

    const etag = etagOf(stored.change);
    if (type === 'Create') {
      throw new GatewayError(409, `An item with the id "${address.id}" already exists.`);
    }
    if (type === 'Read') {
      return ifNoneMatch === etag || ifNoneMatch === '*'
        ? { status: 304, charge: readCharge(0), etag }
        : { status: 200, charge: readCharge(stored.body.length), etag, body: stored.body };
    }
    if (ifMatch && ifMatch !== '*' && ifMatch !== etag) {
      throw new GatewayError(412, 'The item has changed since the given etag was read.');
    }
    if (type === 'Delete') {
      this._writer.delete(stored);
      return { status: 204, charge: writeCharge(stored.body.length) };
    }
    if (type === 'Patch') {
      const item = itemOf(parseJson(stored.body));
      applyPatch(item, body);
      return this._put(address, item, stored);
    }
    return this._put(address, itemOf(body), stored);
  }

  private _address({ type, key: given, id, body }: IOperation): IAddress {
    const levels = this._container.keyPaths.length;
    const { systemKey } = this._container.definition.partitionKey;
    if (systemKey && given.includes(undefined)) {
      const message = 'In a container with a system key, an item with no key has the key [].';
      throw new GatewayError(400, message, Substatus.keyMismatch);
    }
    const key = systemKey && given.length === 0 ? [undefined] : given;
    if (key.length !== levels) {
      const message = `The container's partition key has ${levels} level(s), not ${key.length}.`;
      throw new GatewayError(400, message, Substatus.keyMismatch);
    }
    const name = type === 'Create' || type === 'Upsert' ? itemOf(body).id : id;
    if (typeof name !== 'string') {
      throw badRequest('The item needs an "id" that is a string.');
    }
    const address = this._reader.address(key, name);
    if (!contains(this._scope, address.epk)) {
      throw new GatewayError(410, 'The item belongs to another range.', Substatus.rangeGone);
    }
    return address;
  }

  private _put(address: IAddress, item: IJsonObject, previous?: IStoredItem): IOutcome {
    const key = formatKey(keyOfItem(this._container.keyPaths, item));
    if (key !== address.key) {
      const message = `The item's partition key ${key} differs from the request's, ${address.key}.`;
      throw new GatewayError(400, message, Substatus.keyMismatch);
    }
    if (item.id !== address.id) {
      throw badRequest(`The item's "id" must stay "${address.id}".`);
    }
    const { body, change } = this._writer.put(address, item, previous);
    const charge = writeCharge(body.length) * (previous ? 2 : 1);
    return { status: previous ? 200 : 201, charge, etag: etagOf(change), body };
  }

  private readonly _reader: ItemReader;
  private readonly _writer: ItemWriter;
  private readonly _scope: IScope;
}

/** Upsert the sandbox's own items. */
export function upsertAll(storage: Storage, container: IContainer, items: IJsonObject[]): void {
  storage.transaction(() => {
    const operations = new Operations(storage, container);
    for (const body of items) {
      operations.run({ type: 'Upsert', key: keyOfItem(container.keyPaths, body), body });
    }
  });
}

function itemOf(body: Json | undefined): IJsonObject {
  if (!isObject(body)) {
    throw badRequest('An item must be a JSON object.');
  }
  return body;
}
