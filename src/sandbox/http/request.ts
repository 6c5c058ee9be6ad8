import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';

import { z } from 'zod';

import { BASE_CHARGE } from '../common/charges';
import { GatewayError, Substatus, validate } from '../common/errors';
import { parseInput, stringifyJson, type Json } from '../common/json';
import type { IRange } from '../keys/ranges';
import type { IPageRequest, QueryEngine } from '../query/engine';
import type { Catalog, IContainer } from '../storage/catalog';
import type { Storage } from '../storage/storage';
import { purgeExpired } from '../storage/writer';

/** What requests act on. */
export interface IAccount {
  readonly key: string;
  readonly storage: Storage;
  readonly catalog: Catalog;
  readonly engine: QueryEngine;
  /** Set while the sandbox is rough. */
  interceptor?: IInterceptor;
}

/** Comes between the gateway and its handlers. */
export interface IInterceptor {
  serve(
    request: GatewayRequest,
    next: (conditions?: IConditions) => Promise<IReply>
  ): Promise<IReply>;
}

/** How one request's reply falls short of the best. */
export interface IConditions {
  /** The LSN of the replica that serves it. */
  readonly asOf?: number;
  /** How much of the asked size its page gets, from 0 to 1. */
  readonly pageShare?: number;
  /** The RU after which a bulk request's operations are throttled. */
  readonly allowance?: number;
  /** Listed in place of the container's ranges. */
  readonly ranges?: readonly IRange[];
}

export type RequestKind = 'management' | 'metadata' | 'read' | 'feed' | 'write';

export interface IReply {
  readonly status: number;
  readonly charge?: number;
  readonly headers?: Record<string, string | number | undefined>;
  /** JSON text. */
  readonly body?: string | Buffer;
  /** In place of a body, for a reply that lasts until the client goes away. */
  readonly stream?: Readable;
  /** When to cut the connection. */
  readonly cut?: 'before' | 'halfway';
}

export type Handler = (request: GatewayRequest, account: IAccount) => IReply | Promise<IReply>;

const COMMA = ','.charCodeAt(0);
const DEFAULT_PAGE_SIZE = 100;
const pageSizeSchema = z.coerce.number().int().min(-1).default(DEFAULT_PAGE_SIZE);

/** A request to a path of alternating types and names, such as `dbs/shop/colls/orders/docs`. */
export class GatewayRequest {
  constructor(
    readonly method: string,
    readonly segments: readonly string[],
    private readonly _headers: IncomingHttpHeaders,
    private readonly _body: string
  ) {}

  conditions: IConditions = {};

  get kind(): RequestKind {
    const isRead = this.method === 'GET' || this.isQuery;
    if (this.flag('x-ms-cosmos-is-query-plan-request')) {
      return 'metadata';
    }
    if (this.segments[4] !== 'docs') {
      return isRead ? 'metadata' : 'management';
    }
    return this.header('a-im') ? 'feed' : isRead ? 'read' : 'write';
  }

  /** Whether the path ends in a type, and so names all resources of that type. */
  lists(type: 'docs' | 'pkranges'): boolean {
    return this.segments.length === 5 && this.segments[4] === type;
  }

  /** The name that follows a type in the path. */
  name(type: 'dbs' | 'colls' | 'docs' | 'offers'): string {
    const at = this.segments.findIndex((segment, index) => index % 2 === 0 && segment === type);
    return at < 0 ? '' : (this.segments[at + 1] ?? '');
  }

  header(name: string): string | undefined {
    return this._headers[name]?.toString();
  }

  flag(name: string): boolean {
    return this.header(name)?.toLowerCase() === 'true';
  }

  get isQuery(): boolean {
    const type = this.header('content-type');
    return this.flag('x-ms-documentdb-isquery') || !!type?.startsWith('application/query+json');
  }

  /** Whether the client wants no items back from its writes. */
  get prefersMinimal(): boolean {
    return this.header('prefer') === 'return=minimal';
  }

  json(): Json | undefined {
    return this._body === '' ? undefined : parseInput(this._body, "request's body");
  }

  page(): IPageRequest {
    const size = validate(pageSizeSchema, this.header('x-ms-max-item-count'), 'page size');
    const { pageShare } = this.conditions;
    const asked = size > 0 ? size : Infinity;
    return {
      size: pageShare === undefined ? asked : Math.ceil(Math.min(asked, 1000) * pageShare) || 1,
      continuation: this.header('x-ms-continuation')
    };
  }
}

/** Undo percent-encoding, and leave text that has a stray `%` as it is. */
export function percentDecoded(text = ''): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The container whose contents a request is for, with its expired items gone. */
export function openContainer(request: GatewayRequest, account: IAccount): IContainer {
  const [database, name] = [request.name('dbs'), request.name('colls')];
  const container = account.catalog.container(database, name, Substatus.ownerMissing);
  const intended = request.header('x-ms-cosmos-intended-collection-rid');
  if (intended && intended !== container.rid) {
    const message = `The container "${name}" was deleted and made again.`;
    throw new GatewayError(400, message, Substatus.containerReplaced);
  }
  purgeExpired(account.storage, container);
  return { ...container, asOf: request.conditions.asOf };
}

export function resourceReply(status: number, resource: object): IReply {
  const etag = '_etag' in resource ? String(resource._etag) : undefined;
  return { status, charge: BASE_CHARGE, headers: { etag }, body: stringifyJson(resource) };
}

/** A page of JSON texts, in the envelope that all lists share. */
export function listReply(
  list: { name: string; rid: string; results: string[] },
  charge: number,
  headers: IReply['headers']
): IReply {
  const { name, rid, results } = list;
  return {
    status: 200,
    charge,
    headers: { 'x-ms-item-count': results.length, 'x-ms-content-path': rid, ...headers },
    body: joined(`{"_rid":"${rid}","${name}":[`, results, `],"_count":${results.length}}`)
  };
}

/** As bytes at once, since a string of some megabytes takes longer to make than to read from disk. */
function joined(start: string, elements: readonly string[], end: string): Buffer {
  const room = [start, ...elements, end].reduce(
    (sum, text) => sum + Buffer.byteLength(text) + 1,
    0
  );
  const bytes = Buffer.allocUnsafe(room);
  let length = bytes.write(start);
  for (const [at, element] of elements.entries()) {
    if (at > 0) {
      bytes[length++] = COMMA;
    }
    length += bytes.write(element, length);
  }
  return bytes.subarray(0, length + bytes.write(end, length));
}
