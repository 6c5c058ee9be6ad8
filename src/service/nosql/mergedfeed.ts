import type { IChange, IChangePage, IFeedPosition } from '../clients/client';

interface ILane {
  /** Just after the changes that have been given out. */
  position: IFeedPosition;
  /** Fetched but not given out yet, and the position after them. */
  waiting: readonly IChange[];
  end?: IFeedPosition;
  /** The read from `end`, which runs while the waiting changes are worked on. */
  ahead?: Promise<IChangePage>;
  isDry: boolean;
}

/**
 * The feeds of a container's ranges as one, in the order of writing. A property's first type holds
 * for good, so it must not depend on which range happens to be read first.
 */
export class MergedFeed {
  constructor(
    positions: readonly IFeedPosition[],
    private readonly _read: (from: IFeedPosition, lanes: number) => Promise<IChangePage>
  ) {
    this._lanes = positions.map(toLane);
  }

  get positions(): IFeedPosition[] {
    return this._lanes.map(lane => lane.position);
  }

  /** The next changes, or nothing once every range has been found with nothing new. */
  async next(): Promise<IChange[] | undefined> {
    await this._fill();
    const lasts = this._lanes.flatMap(({ waiting }) => waiting.at(-1) ?? []);
    const [horizon] = lasts.sort(byTime);
    if (!horizon) {
      this._lanes.forEach(lane => (lane.isDry = false));
      return undefined;
    }
    return this._lanes.flatMap(lane => take(lane, horizon)).sort(byTime);
  }

  private async _fill(): Promise<void> {
    const isEmpty = (lane: ILane): boolean => lane.waiting.length === 0 && !lane.isDry;
    while (this._lanes.some(isEmpty)) {
      const reads = this._lanes.filter(isEmpty).map(async lane => {
        const { changes, position, unread } = await (lane.ahead ?? this._readFrom(lane.position));
        const { min, max } = position;
        lane.isDry = changes.length === 0;
        lane.position = lane.isDry ? position : { ...lane.position, min, max };
        lane.waiting = changes;
        lane.end = position;
        lane.ahead = lane.isDry ? undefined : this._readFrom(position);
        this._lanes.push(...unread.map(toLane));
      });
      await Promise.all(reads);
    }
  }

  private _readFrom(position: IFeedPosition): Promise<IChangePage> {
    const reading = this._read(position, this._lanes.length);
    // Its failure is met where it is awaited, unless the feed has been dropped by then.
    reading.catch(() => undefined);
    return reading;
  }

  private readonly _lanes: ILane[];
}

function toLane(position: IFeedPosition): ILane {
  return { position, waiting: [], isDry: false };
}

/** The changes of one transaction have one time and one LSN, so this never parts them. */
function take(lane: ILane, horizon: IChange): readonly IChange[] {
  const count = lane.waiting.findLastIndex(change => byTime(change, horizon) <= 0) + 1;
  const taken = lane.waiting.slice(0, count);
  lane.waiting = lane.waiting.slice(count);
  const last = taken.at(-1);
  if (last && lane.end) {
    lane.position = lane.waiting.length === 0 ? lane.end : { ...lane.end, after: last.lsn };
  }
  return taken;
}

function byTime(a: IChange, b: IChange): number {
  return secondOf(a) - secondOf(b) || a.lsn - b.lsn;
}

function secondOf({ item, metadata }: IChange): number {
  return Number(metadata?.crts ?? item._ts ?? 0);
}
