// Single requests to a container's items, through the SDK's inner client. Its public calls also ask
// for a query plan or the container's definition each time, and do their own routing.
import {
  DiagnosticNodeInternal,
  ResourceType,
  type ClientContext,
  type Container,
  type FeedOptions,
  type SqlQuerySpec
} from '@azure/cosmos';

import type { JsonValue } from '../../core/common/json';
import type { IQuery } from '../clients/client';
import type { IContainerAccess } from './container';
import { rangeHeaders, type IRangePart } from './keyranges';
import { forSending } from './scope';
import { SESSION_HEADER } from './session';

export interface IDocumentsReply {
  readonly code?: number;
  readonly result?: JsonValue[];
  readonly headers?: Record<string, unknown>;
}

/** A page of a query, or without one of the change feed. It has what this process has written. */
export function requestDocuments(
  container: Container,
  { session }: IContainerAccess,
  part: IRangePart,
  options: FeedOptions,
  query?: IQuery
): Promise<IDocumentsReply> {
  const token = session.headerFor([part.range]);
  const own = { ...rangeHeaders(part), ...(token && { [SESSION_HEADER]: token }) };
  return contextOf(container).queryFeed<JsonValue[]>({
    ...addressOf(container),
    resourceType: ResourceType.item,
    resultFn: (body?: { Documents?: JsonValue[] }) => body?.Documents ?? [],
    query: (query && toSpec(query)) as SqlQuerySpec,
    options: { ...options, initialHeaders: { ...options.initialHeaders, ...own } }
  });
}

export async function requestPlan(container: Container, query: IQuery): Promise<unknown> {
  const { path, resourceId, diagnosticNode } = addressOf(container);
  const { result } = await contextOf(container).getQueryPlan(
    path,
    ResourceType.item,
    resourceId,
    toSpec(query),
    {},
    diagnosticNode
  );
  return result;
}

/** @param body The operations, as JSON. */
export function requestBulk(
  container: Container,
  rangeId: string,
  body: string
): Promise<IDocumentsReply> {
  return contextOf(container).bulk({
    ...addressOf(container),
    body,
    partitionKeyRangeId: rangeId,
    bulkOptions: { continueOnError: true },
    options: { contentResponseOnWriteEnabled: false }
  });
}

export function toSpec({ text, parameters = [] }: IQuery): SqlQuerySpec {
  return { query: text, parameters: forSending(parameters) as SqlQuerySpec['parameters'] };
}

function contextOf(container: Container): ClientContext {
  return (container as unknown as { clientContext: ClientContext }).clientContext;
}

function addressOf({ url }: Container) {
  const diagnosticNode = new DiagnosticNodeInternal();
  return { path: `/${encodeURI(url)}/docs`, resourceId: url, diagnosticNode };
}
