// What the SDK has no option for, done where it hands over to HTTP.
import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';

import {
  createHttpHeaders,
  type HttpClient,
  type PipelineRequest,
  type PipelineResponse
} from '@azure/core-rest-pipeline';

import { isJsonObject, mayHoldBigInteger, parseJson, type JsonValue } from '../../../core/json';
import { createNetworkClient } from '../../network';
import { traffic } from '../traffic';
import { BulkCount } from './bulkcount';
import { NetworkError, withRetries } from './retries';

/** Starts a string that stands for a large integer while the SDK holds it. */
const INTEGER_MARK = `${randomUUID()}:`;

const current = new AsyncLocalStorage<{ scope: RequestScope; signal?: AbortSignal }>();

/** The requests of one query or write: it cancels them, adds up their RU and keeps their digits. */
export class RequestScope {
  /** Whether its writes do no harm if they are applied twice. */
  isRepeatable = false;

  /** Make SDK calls that belong to this scope. */
  async run<T>(signal: AbortSignal | undefined, calls: () => Promise<T>): Promise<T> {
    try {
      return await current.run({ scope: this, signal }, calls);
    } catch (error) {
      // The SDK takes any abort for its own time-out.
      signal?.throwIfAborted();
      throw error;
    }
  }

  /** The RU charged since this was last asked. */
  takeCharge(): number {
    const charge = this._charge;
    this._charge = 0;
    return charge;
  }

  /** The values that the SDK returned, with their large integers back as `bigint`. */
  restore(values: JsonValue[]): JsonValue[] {
    return this._hasMarks ? values.map(unmark) : values;
  }

  /** Take note of a response before the SDK parses it. */
  receive(_request: PipelineRequest, response: PipelineResponse): void {
    this.addCharge(response);
    const text = response.bodyAsText ?? '';
    if (response.status < 300 && mayHoldBigInteger(text)) {
      this._hasMarks = true;
      response.bodyAsText = JSON.stringify(parseJson(text), mark);
    }
  }

  protected addCharge(response: PipelineResponse): void {
    this._charge += chargeOf(response);
  }

  private _charge = 0;
  private _hasMarks = false;
}

export function createHttpClient(): HttpClient {
  const client = createNetworkClient();
  return {
    async sendRequest(request) {
      const { scope, signal } = current.getStore() ?? {};
      const { cap, headers = {}, tally, onCharge } = traffic.getStore() ?? {};
      const isBulk = request.headers.has('x-ms-cosmos-is-batch-request');
      // After a split the SDK also writes to a part that gets no operation, which accounts refuse.
      if (isBulk && request.body === '[]') {
        return { request, status: 200, headers: createHttpHeaders(), bodyAsText: '[]' };
      }
      const isPlan = request.headers.has('x-ms-cosmos-is-query-plan-request');
      const isRead =
        request.method === 'GET' || isPlan || request.headers.has('x-ms-documentdb-isquery');
      const isForItems = request.url.endsWith('/docs') && !isPlan;
      Object.entries(isForItems ? headers : {}).forEach(([name, value]) =>
        request.headers.set(name, value)
      );
      const count = isBulk && tally ? new BulkCount(tally, request) : undefined;

      const attempt = async (timeLimit: () => AbortSignal): Promise<PipelineResponse> => {
        // A write that is under way is left to end, so that we know what it did.
        request.abortSignal = AbortSignal.any([timeLimit(), ...(signal && isRead ? [signal] : [])]);
        count?.sent();
        const response = await client.sendRequest(request).catch((error: unknown) => {
          throw isUnknownHost(error) ? new NetworkError('its host name is unknown') : error;
        });
        count?.answered(response);
        onCharge?.(chargeOf(response));
        scope?.receive(request, response);
        return response;
      };
      return withRetries(
        timeLimit =>
          cap && isForItems
            ? cap.run(() => attempt(timeLimit), chargeOf, signal)
            : attempt(timeLimit),
        { isRepeatable: isRead || (isBulk && scope?.isRepeatable === true), signal }
      );
    }
  };
}

function chargeOf(response: PipelineResponse): number {
  return Number(response.headers.get('x-ms-request-charge')) || 0;
}

/** A value that the SDK's `JSON.stringify` writes with every digit. */
export function forSending<T>(value: T): T {
  const exactJson = JSON as unknown as { rawJSON(text: string): unknown };
  return mapLeaves(value, leaf =>
    typeof leaf === 'bigint' ? exactJson.rawJSON(leaf.toString()) : leaf
  ) as T;
}

function isUnknownHost(error: unknown): boolean {
  return error instanceof Error && 'code' in error && error.code === 'ENOTFOUND';
}

function mark(_name: string, value: unknown): unknown {
  return typeof value === 'bigint' ? INTEGER_MARK + value.toString() : value;
}

function unmark(value: JsonValue): JsonValue {
  return mapLeaves(value, leaf =>
    typeof leaf === 'string' && leaf.startsWith(INTEGER_MARK)
      ? BigInt(leaf.slice(INTEGER_MARK.length))
      : leaf
  ) as JsonValue;
}

function mapLeaves(value: unknown, map: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) {
    return value.map(element => mapLeaves(element, map));
  }
  return isJsonObject(value)
    ? Object.fromEntries(
        Object.entries(value).map(([name, member]) => [name, mapLeaves(member, map)])
      )
    : map(value);
}
