import { GatewayError, Substatus } from '../common/errors';
import { parseKey, type PartitionKey } from '../keys/partitionkey';
import { WHOLE_CONTAINER, intersect, scopeOfKey, type IScope } from '../keys/ranges';
import type { IContainer } from '../storage/catalog';
import type { GatewayRequest } from './request';

export function requestedKey(request: GatewayRequest): PartitionKey | undefined {
  const text = request.header('x-ms-documentdb-partitionkey');
  return text === undefined ? undefined : parseKey(text);
}

export function requestedRangeId(request: GatewayRequest): string | undefined {
  // Some SDKs put the container's resource id and a comma first.
  return request.header('x-ms-documentdb-partitionkeyrangeid')?.split(',').at(-1);
}

/** The part of the container that the headers name, if they name one. */
export function requestedScope(request: GatewayRequest, container: IContainer): IScope | undefined {
  const scopes = [keyScope(request, container), rangeScope(request, container), epkScope(request)];
  const given = scopes.filter(scope => scope !== undefined);
  return given.length > 0 ? given.reduce(intersect) : undefined;
}

function keyScope(request: GatewayRequest, container: IContainer): IScope | undefined {
  const key = requestedKey(request);
  const levels = container.keyPaths.length;
  if (key && key.length > levels) {
    const message = `The container's partition key has ${levels} level(s), not ${key.length}.`;
    throw new GatewayError(400, message, Substatus.keyMismatch);
  }
  return key?.length ? scopeOfKey(container.definition.partitionKey, key) : undefined;
}

function rangeScope(request: GatewayRequest, container: IContainer): IScope | undefined {
  const id = requestedRangeId(request);
  const range = container.ranges.find(candidate => candidate.id === id);
  if (id !== undefined && !range) {
    const message = `Partition key range ${id} is gone. Read the container's ranges again.`;
    throw new GatewayError(410, message, Substatus.rangeGone);
  }
  return range;
}

function epkScope(request: GatewayRequest): IScope | undefined {
  const [start, end] = [request.header('x-ms-start-epk'), request.header('x-ms-end-epk')];
  if (start === undefined && end === undefined) {
    return undefined;
  }
  const min = start?.toUpperCase() ?? WHOLE_CONTAINER.min;
  const max = end?.toUpperCase() ?? WHOLE_CONTAINER.max;
  // Equal bounds name one key.
  return { min, max: min === max ? `${max}00` : max };
}
