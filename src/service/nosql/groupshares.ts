import { isJsonObject, propertyOf, type IJsonObject, type JsonValue } from '../../core/common/json';
import { sortableText } from './sortabletext';

/** What a query plan says of its aggregates. */
export interface IAggregatePlan {
  readonly hasSelectValue?: boolean | null;
  readonly aggregates?: readonly string[] | null;
  readonly groupByAliasToAggregateType?: Readonly<Record<string, string | null>> | null;
}

type Kind = string | null | undefined;

/** Text turns any sum that it joins into text, and any average into NaN. */
const SPOILS_SUM = '?';
/** These sort before and after the text of every value. */
const SPOILS_EXTREME = { min: '', max: '~' };

const EMPTY_SHARES: Record<string, IJsonObject | undefined> = {
  Average: { item: { sum: 0, count: 0 } },
  Min: { item2: {} },
  Max: { item2: {} }
};

/**
 * Each range's share of each aggregate. One value of a wrong type makes an aggregate undefined, but
 * the SDK would skip that share; nor can it compare mixed types. So shares are recoded for it.
 */
export class GroupShares {
  constructor(private readonly _plan: IAggregatePlan) {}

  /** Recode the rows of one page. */
  prepare(rows: JsonValue[], hasMore: boolean): JsonValue[] {
    this._lastRow = rows.at(-1) ?? this._lastRow;
    if (rows.length === 0 && hasMore && this._lastRow !== undefined) {
      // The SDK takes an empty page for the last, so it gets a row that changes nothing.
      return [this._mapShares(this._lastRow, kind => EMPTY_SHARES[kind] ?? { item: 0 })];
    }
    return rows.map(row => this._mapShares(row, (kind, share) => this._recode(kind, share)));
  }

  /** The merged results, without the aggregates that are undefined. */
  restore(results: JsonValue[]): JsonValue[] {
    const { hasSelectValue, aggregates } = this._plan;
    if (hasSelectValue) {
      return results
        .map(result => this._decode(aggregates?.[0], result))
        .filter(result => result !== undefined);
    }
    return results.filter(isJsonObject).map(row =>
      Object.fromEntries(
        Object.entries(row).flatMap(([alias, merged]) => {
          const value = this._decode(this._kindOf(alias), merged);
          return value === undefined ? [] : [[alias, value]];
        })
      )
    );
  }

  private _mapShares(
    row: JsonValue,
    map: (kind: string, share: JsonValue) => JsonValue
  ): JsonValue {
    const payload = Array.isArray(row) ? row : propertyOf(row, 'payload');
    const mapOne = (kind: Kind, share: JsonValue): JsonValue => (kind ? map(kind, share) : share);
    let mapped = payload;
    if (this._plan.hasSelectValue && Array.isArray(payload)) {
      mapped = payload.map(share => mapOne(this._plan.aggregates?.[0], share));
    } else if (!this._plan.hasSelectValue && isJsonObject(payload)) {
      mapped = Object.fromEntries(
        Object.entries(payload).map(([alias, share]) => [alias, mapOne(this._kindOf(alias), share)])
      );
    }
    if (mapped === undefined) {
      return row;
    }
    return isJsonObject(row) ? { ...row, payload: mapped } : mapped;
  }

  private _recode(kind: string, share: JsonValue): JsonValue {
    const item = propertyOf(share, 'item');
    const counted = propertyOf(share, 'item2');
    if (kind === 'Sum') {
      return { item: addable(item) };
    }
    if (kind === 'Average') {
      const count = Number(propertyOf(item, 'count') ?? 0);
      return { item: { sum: count > 0 ? addable(propertyOf(item, 'sum')) : 0, count } };
    }
    if (kind !== 'Min' && kind !== 'Max') {
      return share;
    }
    const name = kind === 'Min' ? 'min' : 'max';
    const value = item === undefined ? propertyOf(counted, name) : item;
    if (value === undefined) {
      const hasValues = Number(propertyOf(counted, 'count')) > 0;
      return { item2: hasValues ? { [name]: SPOILS_EXTREME[name] } : {} };
    }
    this._extremes.set(sortableText(value), value);
    return { item2: { [name]: sortableText(value) } };
  }

  private _decode(kind: Kind, merged: JsonValue | undefined): JsonValue | undefined {
    if (kind === 'Min' || kind === 'Max') {
      return typeof merged === 'string' ? this._extremes.get(merged) : undefined;
    }
    return (kind === 'Sum' || kind === 'Average') && !Number.isFinite(merged) ? undefined : merged;
  }

  private _kindOf(alias: string): Kind {
    return this._plan.groupByAliasToAggregateType?.[alias];
  }

  private readonly _extremes = new Map<string, JsonValue>();
  private _lastRow?: JsonValue;
}

/** A partial sum that the SDK can add up. With an exponent, it is not taken for a large integer. */
function addable(sum: JsonValue | undefined): JsonValue {
  if (typeof sum !== 'number' && typeof sum !== 'bigint') {
    return SPOILS_SUM;
  }
  const exactJson = JSON as unknown as { rawJSON(text: string): JsonValue };
  return exactJson.rawJSON(Number(sum).toExponential());
}
