import {
  DiagnosticNodeInternal,
  ResourceType,
  type ClientContext,
  type Container,
  type FeedOptions,
  type SqlQuerySpec
} from '@azure/cosmos';

import type { JsonValue } from '../../../core/json';

export interface IDocumentsReply {
  readonly code?: number;
  readonly result?: JsonValue[];
  readonly headers?: Record<string, unknown>;
}

/**
 * One request for a page of a query, or without one of the change feed. The SDK's iterators also
 * ask for a query plan or the container's definition each time, which accounts ration.
 */
export function requestDocuments(
  container: Container,
  options: FeedOptions,
  query?: SqlQuerySpec
): Promise<IDocumentsReply> {
  const { clientContext } = container as unknown as { clientContext: ClientContext };
  return clientContext.queryFeed<JsonValue[]>({
    path: `/${encodeURI(container.url)}/docs`,
    resourceType: ResourceType.item,
    resourceId: container.url,
    resultFn: (body?: { Documents?: JsonValue[] }) => body?.Documents ?? [],
    query: query as SqlQuerySpec,
    options,
    diagnosticNode: new DiagnosticNodeInternal()
  });
}
