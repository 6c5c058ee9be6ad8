// Our write operations in the SDK's terms, and its status codes in ours.
import type { PartitionKeyDefinition, PrimitivePartitionKeyValue } from '@azure/cosmos';
import { LRUCache } from 'lru-cache';

// The SDK does not export its hash, and its own routing depends on the locale.
import { hashPartitionKey } from '../../../node_modules/@azure/cosmos/dist/esm/utils/hashing/hash.js';
import {
  MAX_ITEM_BYTES,
  depthProblem,
  idProblem,
  keyPathSegments,
  keyProblem,
  valueAt
} from '../../core/common/itemrules';
import { stringifyJson, type JsonValue } from '../../core/common/json';
import type { WriteOperation } from '../clients/client';

const TOO_LARGE = 'it is larger than 2 MB';

/** How the wire spells a key that is absent, which differs from null. */
const NO_KEY = {};

const CAUSES: Record<number, string> = {
  400: 'the account refused it as invalid',
  403: 'the account denied access, or its partition is full',
  404: 'no item has this id and partition key',
  408: 'the account timed out, so it may or may not have been written',
  409: 'an item with this id and partition key, or with its unique key, exists already',
  412: 'the item has changed, or does not meet the condition',
  413: TOO_LARGE,
  429: 'the account kept throttling it',
  500: 'the account failed, so it may or may not have been written',
  503: 'the account was unavailable, so it may or may not have been written'
};

const OPERATION_TYPES = {
  create: 'Create',
  upsert: 'Upsert',
  replace: 'Replace',
  delete: 'Delete',
  patch: 'Patch'
} as const;

/** The SDK's hash takes longer than all else that is done to an item. */
const recentHashes = new LRUCache<string, string>({ max: 20_000 });

export interface IPreparedOperation {
  /** Its JSON in a bulk request. */
  readonly text: string;
  readonly bytes: number;
  /** Of its partition key, which says what range it goes to. */
  readonly hash: string;
  /** The same for operations on the same item. */
  readonly identity: string;
}

export function causeOf(status: number): string {
  return CAUSES[status] ?? `the account answered with status ${status}`;
}

/** Returns a function that prepares an operation, or says why the account would refuse it. */
export function operationPreparer(
  definition: PartitionKeyDefinition
): (operation: WriteOperation) => IPreparedOperation | { status: number; cause: string } {
  const keyPaths = definition.paths;
  const paths = keyPaths.map(keyPathSegments);
  const hashing = JSON.stringify([definition.kind, definition.version]);
  return operation => {
    const { item, kind, ifMatch } = operation;
    const key = paths.map(segments => valueAt(item, segments));
    const problem = idProblem(item.id) ?? keyProblem(keyPaths, key) ?? depthProblem(item);
    if (problem) {
      return { status: 400, cause: problem };
    }
    const body =
      operation.kind === 'patch'
        ? { operations: operation.steps, condition: operation.condition }
        : kind === 'delete'
          ? undefined
          : item;
    const content = body ? stringifyJson(body) : '';
    const bytes = Buffer.byteLength(content);
    if (bytes > MAX_ITEM_BYTES) {
      return { status: 413, cause: TOO_LARGE };
    }
    const values = wireKey(key, definition);
    const partitionKey = JSON.stringify(values);
    const name = hashing + partitionKey;
    const hash =
      recentHashes.get(name) ?? (values.length > 0 ? hashPartitionKey(values, definition) : '');
    recentHashes.set(name, hash);
    const head = JSON.stringify({
      operationType: OPERATION_TYPES[kind],
      partitionKey,
      id: kind === 'create' || kind === 'upsert' ? undefined : item.id,
      ifMatch
    });
    return {
      text: body ? `${head.slice(0, -1)},"resourceBody":${content}}` : head,
      bytes: bytes + head.length,
      hash,
      identity: `${partitionKey} ${stringifyJson(item.id)}`
    };
  };
}

function wireKey(
  key: readonly (JsonValue | undefined)[],
  { systemKey }: PartitionKeyDefinition
): PrimitivePartitionKeyValue[] {
  // In a container from before partition keys, an absent key has no value at all.
  if (systemKey && key.every(value => value === undefined)) {
    return [];
  }
  // The account hashes every number as a double.
  return key.map(value =>
    value === undefined ? NO_KEY : typeof value === 'bigint' ? Number(value) : value
  );
}
