import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import { finished } from 'node:stream/promises';

import type { PipelineRequest, PipelineResponse } from '@azure/core-rest-pipeline';

import { isJsonObject, mayHoldBigInteger, parseJson, type JsonValue } from '../../core/common/json';
import type { IAttemptScope } from './attempts';
import type { IContainerAccess } from './container';

/** Starts a string that stands for a large integer while the SDK holds it. */
const INTEGER_MARK = `${randomUUID()}:`;

export const currentScope = new AsyncLocalStorage<{ scope: RequestScope; signal?: AbortSignal }>();

/** The requests of one query or write: it cancels them, adds up their RU and keeps their digits. */
export class RequestScope implements IAttemptScope {
  constructor(
    protected readonly access: IContainerAccess,
    readonly isRepeatable = false
  ) {}

  isUnsure = false;

  hasOutlivedSession(): Promise<boolean> {
    return currentScope.exit(() => this.access.wasReplaced());
  }

  /** Make SDK calls that belong to this scope. */
  async run<T>(signal: AbortSignal | undefined, calls: () => Promise<T>): Promise<T> {
    try {
      return await currentScope.run({ scope: this, signal }, calls);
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

  /** Change a request of the SDK's before it is sent, or answer it. */
  prepare?(request: PipelineRequest, signal?: AbortSignal): Promise<PipelineResponse | undefined>;

  /** Read a body that `prepare` has asked for as a stream. If that fails, the attempt has. */
  drain?(response: PipelineResponse): Promise<void>;

  /** Take note of a response before the SDK parses it. */
  receive(_request: PipelineRequest, response: PipelineResponse): void {
    const text = response.bodyAsText ?? '';
    if (response.status < 300 && mayHoldBigInteger(text)) {
      this._hasMarks = true;
      response.bodyAsText = JSON.stringify(parseJson(text), mark);
    }
  }

  addCharge(response: PipelineResponse): void {
    this._charge += chargeOf(response);
  }

  private _charge = 0;
  private _hasMarks = false;
}

/** Keeps a page of items as bytes, and shows the SDK an empty one. */
export class UnparsedScope extends RequestScope {
  /** Hands the page over, since timers and idle sockets keep a scope alive long after its request. */
  takeBody(): Buffer[] | undefined {
    return this._pieces?.splice(0);
  }

  override prepare(request: PipelineRequest): Promise<undefined> {
    if (request.url.endsWith('/docs')) {
      request.streamResponseStatusCodes = new Set([200]);
    }
    return Promise.resolve(undefined);
  }

  override async drain(response: PipelineResponse): Promise<void> {
    this._pieces = undefined;
    if (response.readableStreamBody) {
      const pieces: Buffer[] = (this._pieces = []);
      await finished(response.readableStreamBody.on('data', (piece: Buffer) => pieces.push(piece)));
      response.bodyAsText = '{}';
    }
  }

  private _pieces?: Buffer[];
}

export function chargeOf(response: PipelineResponse): number {
  return Number(response.headers.get('x-ms-request-charge')) || 0;
}

/** A value that the SDK's `JSON.stringify` writes with every digit. */
export function forSending<T>(value: T): T {
  const exactJson = JSON as unknown as { rawJSON(text: string): unknown };
  return mapLeaves(value, leaf =>
    typeof leaf === 'bigint' ? exactJson.rawJSON(leaf.toString()) : leaf
  ) as T;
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
