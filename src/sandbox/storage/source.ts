/** Where a scan stands. A source that is ordered by key needs `epk` and `id` to resume. */
export interface IPosition {
  readonly serial: number;
  readonly epk?: string;
  readonly id?: string;
}

export interface IEntry extends IPosition {
  /** JSON text. */
  readonly body: string;
}

/** What a query reads from. */
export interface ISource {
  /** Entries in an order that writes do not disturb. */
  scan(after?: IPosition): Iterable<IEntry>;
  read(serial: number): string | undefined;
  /** How many entries there are, where that is known without reading them. */
  count?(): number;
  /** Text that is the same only while the entries are. */
  version(): string;
}

/** A source over a short list, such as the account's databases. */
export function listSource(entries: IEntry[]): ISource {
  const sorted = entries.toSorted((a, b) => a.serial - b.serial);
  return {
    scan: after => sorted.filter(entry => entry.serial > (after?.serial ?? -1)),
    read: serial => sorted.find(entry => entry.serial === serial)?.body,
    version: () => JSON.stringify(sorted)
  };
}
