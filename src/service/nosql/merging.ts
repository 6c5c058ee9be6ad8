// Corrects the SDK where it queries each range itself and merges the results.
import {
  createHttpHeaders,
  type PipelineRequest,
  type PipelineResponse
} from '@azure/core-rest-pipeline';
import * as z from 'zod';

import {
  isJsonObject,
  parseJson,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import type { IFeedRange } from '../clients/client';
import type { IContainerAccess } from './container';
import { GroupShares } from './groupshares';
import { rangeHeaders, sliceAlong, type IKeyRange } from './keyranges';
import { RequestScope, currentScope } from './scope';
import { SESSION_HEADER } from './session';
import { sortableText } from './sortabletext';

const PLAN_HEADER = 'x-ms-cosmos-is-query-plan-request';
const RANGE_HEADER = 'x-ms-documentdb-partitionkeyrangeid';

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

/** Whether a plan's results each come from many items, as aggregates and distinct values do. */
export function combinesItems(plan: unknown): boolean {
  const info = queryPlan.parse(plan).queryInfo;
  return isGrouping(info) || isDistinct(info);
}

/** The requests of one run of a query that the SDK may merge. */
export class MergeScope extends RequestScope {
  constructor(
    access: IContainerAccess,
    private readonly _slice?: IFeedRange
  ) {
    super(access);
  }

  override async prepare(
    request: PipelineRequest,
    signal?: AbortSignal
  ): Promise<PipelineResponse | undefined> {
    const { url, headers } = request;
    const { session } = this.access;
    if (url.endsWith('/pkranges')) {
      // The SDK takes any list for true, so it gets the one that has been checked.
      const PartitionKeyRanges = (await this._rangesOfRun(signal)).map(({ id, min, max }) => ({
        id,
        minInclusive: min,
        maxExclusive: max
      }));
      const bodyAsText = JSON.stringify({ PartitionKeyRanges });
      return { request, status: 200, headers: createHttpHeaders(), bodyAsText };
    }
    if (url.endsWith('/docs') && !headers.has(PLAN_HEADER) && (this._slice || !session.isEmpty)) {
      const id = headers.get(RANGE_HEADER);
      const ranges = (await this._rangesOfRun(signal)).filter(
        range => range.id === (id ?? range.id)
      );
      const token = session.headerFor(ranges);
      const own = {
        ...(this._slice && rangeHeaders(sliceAlong(ranges, this._slice)[0])),
        ...(token && { [SESSION_HEADER]: token })
      };
      Object.entries(own).forEach(([name, value]) => headers.set(name, value));
    }
    return undefined;
  }

  override receive(request: PipelineRequest, response: PipelineResponse): void {
    if (request.headers.has(PLAN_HEADER)) {
      this._plan = planIn(response);
      if (this._plan && this._slice) {
        const { min, max } = this._slice;
        const queryRanges = [{ min, max, isMinInclusive: true, isMaxInclusive: false }];
        const plan = JSON.parse(response.bodyAsText ?? '') as object;
        response.bodyAsText = JSON.stringify({ ...plan, queryRanges });
      }
    }
    if (!request.headers.has(RANGE_HEADER)) {
      super.receive(request, response);
      return;
    }
    if (response.status === 410) {
      throw new RangeGoneError();
    }
    if (response.status === 200 && this._plan) {
      response.bodyAsText = this._recode(this._plan, response);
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

  private _rangesOfRun(signal?: AbortSignal): Promise<readonly IKeyRange[]> {
    return (this._ranges ??= currentScope.exit(() => this.access.ranges.get(signal)));
  }

  /** A range's page, in a form that the SDK merges rightly. */
  private _recode(plan: Plan, { bodyAsText = '', headers }: PipelineResponse): string | null {
    const isGrouped = isGrouping(plan);
    const isSorted = !!plan.orderBy?.length;
    // The SDK's DISTINCT drops 0, false, null and "", so each value goes into an array.
    const wraps = !!plan.hasSelectValue && isDistinct(plan) && !isGrouped;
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

  private _ranges?: Promise<readonly IKeyRange[]>;
  private _plan?: Plan;
  private _shares?: GroupShares;
  private _hasWrapped = false;
}

function isGrouping(plan: Plan): boolean {
  return [
    plan.aggregates ?? [],
    plan.groupByExpressions ?? [],
    Object.keys(plan.groupByAliasToAggregateType ?? {})
  ].some(list => list.length > 0);
}

function isDistinct(plan: Plan): boolean {
  return (plan.distinctType ?? 'None') !== 'None';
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
