// Our write operations in the SDK's terms, and its status codes in ours.
import type { OperationInput } from '@azure/cosmos';

import {
  MAX_ITEM_BYTES,
  depthProblem,
  idProblem,
  keyPathSegments,
  keyProblem,
  valueAt
} from '../../../core/items';
import { mayHoldBigInteger, stringifyJson } from '../../../core/json';
import type { WriteOperation } from '../client';
import { forSending } from './transport';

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
  503: 'the account was unavailable, so it may or may not have been written'
};

const OPERATION_TYPES = {
  create: 'Create',
  upsert: 'Upsert',
  replace: 'Replace',
  delete: 'Delete',
  patch: 'Patch'
} as const;

export interface IPreparedOperation {
  readonly input: OperationInput;
  /** The same for operations on the same item. */
  readonly identity: string;
}

export function causeOf(status: number): string {
  return CAUSES[status] ?? `the account answered with status ${status}`;
}

/** Returns a function that prepares an operation, or says why the account would refuse it. */
export function operationPreparer(
  keyPaths: readonly string[]
): (operation: WriteOperation) => IPreparedOperation | { status: number; cause: string } {
  const paths = keyPaths.map(keyPathSegments);
  return operation => {
    const { item, kind, ifMatch } = operation;
    const key = paths.map(segments => valueAt(item, segments));
    const problem = idProblem(item.id) ?? keyProblem(keyPaths, key) ?? depthProblem(item);
    if (problem) {
      return { status: 400, cause: problem };
    }
    // The account hashes every number as a double.
    const partitionKey = key.map(value =>
      value === undefined ? NO_KEY : typeof value === 'bigint' ? Number(value) : value
    );
    const body =
      operation.kind === 'patch'
        ? { operations: operation.steps, condition: operation.condition }
        : kind === 'delete'
          ? undefined
          : item;
    const text = body ? stringifyJson(body) : '';
    if (Buffer.byteLength(text) > MAX_ITEM_BYTES) {
      return { status: 413, cause: TOO_LARGE };
    }
    const input = {
      operationType: OPERATION_TYPES[kind],
      partitionKey,
      ...(kind !== 'create' && kind !== 'upsert' && { id: item.id }),
      ...(ifMatch !== undefined && { ifMatch }),
      ...(body && { resourceBody: mayHoldBigInteger(text) ? forSending(body) : body })
    };
    return { input: input as OperationInput, identity: JSON.stringify([item.id, partitionKey]) };
  };
}
