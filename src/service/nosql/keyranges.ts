import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { overlaps, type IFeedRange } from '../clients/client';
import { Retries } from '../clients/retries';
import { statusOf } from './errors';

/** A physical partition, as the account knows it now. */
export interface IKeyRange extends IFeedRange {
  readonly id: string;
}

const listing = z.array(
  z.object({
    id: z.coerce.string(),
    minInclusive: z.string(),
    maxExclusive: z.string(),
    parents: z.array(z.coerce.string()).nullish()
  })
);

/** A container's ranges. It remembers them, since accounts ration those reads. */
export class KeyRanges {
  constructor(private readonly _list: () => Promise<unknown>) {}

  /** Ranges that cover every key exactly once, in order. */
  async get(signal?: AbortSignal): Promise<readonly IKeyRange[]> {
    const retries = new Retries(signal);
    while (!this._known) {
      await (this._reading ??= this._read().finally(() => (this._reading = undefined)));
      if (this._isTorn && !(await retries.waitOut())) {
        throw new GesturesError(
          'unreachable',
          "The account's list of the container's ranges has stayed incomplete, as it can be during a split. Try again later."
        );
      }
    }
    return this._known;
  }

  /** Have the ranges read again, unless that has happened since these were got. */
  forget(stale = this._known): void {
    if (stale === this._known) {
      this._known = undefined;
    }
  }

  /** Make a request, and again with new ranges for as long as its own is splitting or merging. */
  async follow<T>(
    signal: AbortSignal | undefined,
    request: (ranges: readonly IKeyRange[]) => Promise<T>
  ): Promise<T> {
    const retries = new Retries(signal);
    for (;;) {
      const ranges = await this.get(signal);
      try {
        return await request(ranges);
      } catch (error) {
        if (statusOf(error) !== 410 || !(await retries.waitOut())) {
          throw error;
        }
        this.forget(ranges);
      }
    }
  }

  private async _read(): Promise<void> {
    this._known = completeRanges(await this._list());
    this._isTorn = !this._known;
  }

  private _known?: readonly IKeyRange[];
  private _reading?: Promise<void>;
  private _isTorn = false;
}

/** During a split or a merge, the list can have a gap, or a parent beside its children. */
function completeRanges(resources: unknown): IKeyRange[] | undefined {
  const listed = listing.parse(resources);
  const gone = new Set(listed.flatMap(({ parents }) => parents ?? []));
  const ranges = listed
    .filter(({ id }) => !gone.has(id))
    .map(({ id, minInclusive: min, maxExclusive: max }) => ({ id, min, max }))
    .sort((a, b) => (a.min < b.min ? -1 : 1));
  const isComplete =
    ranges.at(-1)?.max === 'FF' &&
    ranges.every(({ min }, at) => min === (ranges[at - 1]?.max ?? ''));
  return isComplete ? ranges : undefined;
}

export interface IRangePart {
  readonly range: IKeyRange;
  readonly slice: IFeedRange;
}

/** The parts of a slice, each with the physical partition that holds it. */
export function sliceAlong(
  ranges: readonly IKeyRange[],
  { min, max }: IFeedRange
): [IRangePart, ...IRangePart[]] {
  const [first, ...others] = ranges
    .filter(range => overlaps(range, { min, max }))
    .map(range => ({
      range,
      slice: { min: range.min > min ? range.min : min, max: range.max < max ? range.max : max }
    }));
  if (!first) {
    throw new GesturesError('invalid', 'The position does not lie in this container.');
  }
  return [first, ...others];
}

/** The headers that aim a request at a part of a physical partition. */
export function rangeHeaders({ range, slice }: IRangePart): Record<string, string> {
  const isWhole = slice.min === range.min && slice.max === range.max;
  return {
    'x-ms-documentdb-partitionkeyrangeid': range.id,
    ...(!isWhole && {
      'x-ms-read-key-type': 'EffectivePartitionKeyRange',
      'x-ms-start-epk': slice.min,
      'x-ms-end-epk': slice.max
    })
  };
}
