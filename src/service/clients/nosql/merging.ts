// What the SDK needs help with when it asks each range itself and merges their answers.
import type { PipelineRequest, PipelineResponse } from '@azure/core-rest-pipeline';
import * as z from 'zod';

import {
  isJsonObject,
  parseJson,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../../core/json';
import { GroupShares } from './groupshares';
import { sortableText } from './sortabletext';
import { RequestScope } from './transport';

const queryPlan = z.object({
  queryInfo: z.object({
    hasSelectValue: z.boolean().nullish(),
    distinctType: z.string().nullish(),
    orderBy: z.array(z.string()).nullish(),
    aggregates: z.array(z.string()).nullish(),
    groupByExpressions: z.array(z.string()).nullish(),
    groupByAliasToAggregateType: z.record(z.string(), z.string().nullable()).nullish()
  })
});

type Plan = z.infer<typeof queryPlan>['queryInfo'];

/** Ends a query that has met a split. Given the 410, the SDK would ask the gone range for ever. */
export class RangeGoneError extends Error {}

/** The requests of a query over a whole container. */
export class MergeScope extends RequestScope {
  override receive(request: PipelineRequest, response: PipelineResponse): void {
    if (request.headers.has('x-ms-cosmos-is-query-plan-request')) {
      this._plan = planIn(response);
    }
    if (!request.headers.has('x-ms-documentdb-partitionkeyrangeid')) {
      super.receive(request, response);
      return;
    }
    if (response.status === 410) {
      throw new RangeGoneError();
    }
    if (response.status === 200 && this._plan) {
      response.bodyAsText = this._prepare(this._plan, response);
    }
    super.receive(request, response);
  }

  override restore(values: JsonValue[]): JsonValue[] {
    const restored = super.restore(values);
    if (this._shares) {
      return this._shares.restore(restored);
    }
    return this._hasWrapped ? restored.flat() : restored;
  }

  /** A range's page, in a form that the SDK merges rightly. */
  private _prepare(plan: Plan, { bodyAsText = '', headers }: PipelineResponse): string | null {
    const isGrouped = [
      plan.aggregates ?? [],
      plan.groupByExpressions ?? [],
      Object.keys(plan.groupByAliasToAggregateType ?? {})
    ].some(list => list.length > 0);
    const isSorted = !!plan.orderBy?.length;
    // The SDK's DISTINCT drops 0, false, null and "", so each value goes into an array.
    const wraps = !!plan.hasSelectValue && (plan.distinctType ?? 'None') !== 'None' && !isGrouped;
    const page = isGrouped || isSorted || wraps ? parseJson(bodyAsText ?? '') : null;
    if (!isJsonObject(page)) {
      return bodyAsText;
    }
    const rows = elementsOf(page.Documents);
    this._hasWrapped ||= wraps;
    if (isGrouped) {
      this._shares ??= new GroupShares(plan);
      page.Documents = this._shares.prepare(rows, !!headers.get('x-ms-continuation'));
    } else if (isSorted) {
      rows.filter(isJsonObject).forEach(row => prepareSorted(row, wraps));
    } else {
      page.Documents = rows.map(value => [value]);
    }
    return stringifyJson(page);
  }

  private _plan?: Plan;
  private _shares?: GroupShares;
  private _hasWrapped = false;
}

/** The SDK refuses to merge by values that are null or of mixed types, so each becomes text. */
function prepareSorted(row: IJsonObject, wraps: boolean): void {
  for (const key of elementsOf(row.orderByItems).filter(isJsonObject)) {
    key.item = sortableText(key.item);
  }
  if (wraps) {
    row.payload = row.payload === undefined ? [] : [row.payload];
  }
}

function elementsOf(value: JsonValue | undefined): JsonValue[] {
  return Array.isArray(value) ? value : [];
}

function planIn({ bodyAsText }: PipelineResponse) {
  try {
    return queryPlan.parse(JSON.parse(bodyAsText ?? '')).queryInfo;
  } catch {
    return undefined;
  }
}
