import type { Json } from '../common/json';
import { identityOf, type Value } from '../values/values';
import { Holding, spend, spendOn } from '../values/work';
import type { Row } from './expressions';
import { Groups } from './grouping';
import { comparator, sizeOfKeys, sortKey, type IRank } from './ranks';
import type { ISelect } from './select';

interface ICollected<T> extends IRank {
  readonly result: T;
  /** Set for DISTINCT. */
  readonly identity?: string;
}

const STEPS_PER_RESULT = 5;

/**
 * Gathers a SELECT's rows to group, sort or deduplicate them. A group or a distinct value is ranked
 * by its own content, so both halves of a split range can resume where their parent stopped.
 */
export class Collector<T> {
  constructor(
    private readonly _select: ISelect,
    /** Makes what is kept of a result. */
    private readonly _keep: (value: Json) => T
  ) {
    this._groups = _select.grouping && new Groups(_select.grouping, this.holding);
  }

  readonly holding = new Holding();

  get size(): number {
    return this._results.length;
  }

  /** Add the rows that one item gives, and tell whether any passed the filter. */
  add(item: Row, serial = 0): boolean {
    const { combinations, passes, sortKeys } = this._select;
    let rows = 0;
    for (const row of combinations(item)) {
      if (passes(row)) {
        rows += 1;
        if (this._groups) {
          this._groups.add(row);
        } else {
          this._project(row, {
            serial,
            rows,
            keys: sortKeys.map(key => sortKey(spendOn(key(row))))
          });
        }
      }
    }
    return rows > 0;
  }

  /** The results: by ORDER BY, or else as they came. `beforeGroup` runs before each is projected. */
  finish(row: Row, beforeGroup?: () => void): ICollected<T>[] {
    for (const keys of this._groups?.fill(row) ?? []) {
      beforeGroup?.();
      this._project(row, rankOf(keys));
    }
    const { syntax, sortKeys } = this._select;
    if (sortKeys.length === 0) {
      return this._results;
    }
    const sorted = this._results.sort(comparator(syntax));
    return sorted.filter(({ identity }) => identity === undefined || this._isNew(identity));
  }

  private _project(row: Row, rank: IRank): void {
    const { project, syntax, sortKeys } = this._select;
    const value = spendOn(project(row));
    if (value === undefined) {
      return;
    }
    const identity = syntax.distinct ? identityOf(value) : undefined;
    // With ORDER BY, the duplicate to keep is the first in that order, which is not yet known.
    const isUnordered = identity !== undefined && sortKeys.length === 0;
    if (isUnordered && !this._isNew(identity)) {
      return;
    }
    const { serial, rows, keys } = isUnordered ? rankOf([value]) : rank;
    const result = this._keep(value);
    spend(STEPS_PER_RESULT);
    this.holding.add(sizeOfKeys([...keys, identity, typeof result === 'string' ? result : null]));
    this._results.push({ serial, rows, keys, result, identity });
  }

  private _isNew(identity: string): boolean {
    return this._seen.size < this._seen.add(identity).size;
  }

  private readonly _groups?: Groups;
  private readonly _results: ICollected<T>[] = [];
  private readonly _seen = new Set<string>();
}

function rankOf(values: Value[]): IRank {
  const keys = values.flatMap(value => [
    sortKey(value),
    typeof value === 'object' ? identityOf(value) : null
  ]);
  return { serial: 0, keys };
}
