import { GatewayError, Substatus } from '../common/errors';
import type { Random } from '../common/random';
import type { IRange } from '../keys/ranges';
import type { Catalog, IContainer } from '../storage/catalog';

/** The chance, at each request, that a split or a merge begins. */
const CHANGE_CHANCE = 0.1;
const FEWEST_RANGES = 2;
const MOST_RANGES = 6;
const SHORTEST_CHANGE_MS = 100;
const LONGEST_CHANGE_MS = 1000;
/** Without a rest, a busy container would hardly ever be whole. */
const REST_MS = 1500;
const WHILE_CHANGING = [Substatus.staleName, Substatus.completingSplit, Substatus.migrating];

interface IChange {
  readonly before: readonly IRange[];
  readonly gone: readonly IRange[];
  readonly made: readonly IRange[];
  readonly endsAt: number;
}

/** Splits and merges a container's ranges. Until one such change ends, its ranges serve nothing. */
export class Repartitioner {
  constructor(
    private readonly _catalog: Catalog,
    private readonly _random: Random
  ) {}

  /** Perhaps begin a change, and return its kind. */
  step(container: IContainer): 'split' | 'merge' | undefined {
    const isResting = Date.now() < (this._change?.endsAt ?? 0) + REST_MS;
    if (isResting || !this._random.chance(CHANGE_CHANCE)) {
      return undefined;
    }
    const before = container.ranges;
    const pairs = equalNeighbours(before);
    const merges =
      pairs.length > 0 &&
      before.length > FEWEST_RANGES &&
      (before.length >= MOST_RANGES || this._random.chance(0.5));
    if (!merges && before.length >= MOST_RANGES) {
      return undefined;
    }
    const after = merges
      ? this._catalog.merge(container, ...this._random.pick(pairs))
      : this._catalog.split(container, this._random.pick(widest(before)));
    this._change = {
      before,
      gone: before.filter(range => !after.includes(range)),
      made: after.filter(range => !before.includes(range)),
      endsAt: Date.now() + this._random.integer(SHORTEST_CHANGE_MS, LONGEST_CHANGE_MS)
    };
    return merges ? 'merge' : 'split';
  }

  /** Throws if the range is part of a change that is under way. */
  check(rangeId: string | undefined, random: Random): void {
    const { gone = [], made = [] } = this._underWay ?? {};
    if ([...gone, ...made].some(({ id }) => id === rangeId)) {
      const message = 'The partition key range is being split or merged. Try again.';
      throw new GatewayError(410, message, random.pick(WHILE_CHANGING));
    }
  }

  /** During a change, a list with a gap, or with old and new ranges side by side. */
  drawTornList(random: Random): IRange[] | undefined {
    if (!this._underWay) {
      return undefined;
    }
    const { before, gone, made } = this._underWay;
    const untouched = before.filter(range => !gone.includes(range));
    const some = made.slice(0, -1);
    return [...untouched, ...random.pick([some, some, [...gone, ...some], [...gone, ...made]])];
  }

  private get _underWay(): IChange | undefined {
    return this._change && Date.now() < this._change.endsAt ? this._change : undefined;
  }

  private _change?: IChange;
}

// Only the widest ranges split and only equal ones merge, so a long run makes no ever finer bounds.

function widest(ranges: readonly IRange[]): IRange[] {
  const width = Math.max(...ranges.map(widthOf));
  return ranges.filter(range => widthOf(range) === width);
}

function equalNeighbours(ranges: readonly IRange[]): [IRange, IRange][] {
  return ranges.flatMap((left, at): [IRange, IRange][] => {
    const right = ranges[at + 1];
    return right && widthOf(left) === widthOf(right) ? [[left, right]] : [];
  });
}

function widthOf({ from, to }: IRange): number {
  return Math.fround(to - from);
}
