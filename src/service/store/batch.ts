import { stringifyJson } from '../../core/common/json';
import { RESERVED_PREFIX } from '../../core/schema/storecolumns';
import { ItemShaper, type Layout, type SavedSchema } from '../../core/store/shaper';
import type { IStoreChange } from '../clients/storesource';

const KEY = `${RESERVED_PREFIX}key`;
const LOST = `${RESERVED_PREFIX}lost`;
const MAX_ROWS = 12_500;
const MAX_BYTES = 16_000_000;
/** A slow copy still shows progress, and a feed that never rests still reaches the table. */
const MAX_AGE_MS = 5000;

/** The changes that go into one commit. Of several to one item, only the last is kept. */
export class Batch {
  constructor(layout: Layout, schema: SavedSchema | undefined) {
    this._shaper = new ItemShaper(layout, schema);
  }

  add({ key, item }: IStoreChange): void {
    this._rows.set(key, item && this._lineFor(key, item));
  }

  get isEmpty(): boolean {
    return this._rows.size === 0;
  }

  get isFull(): boolean {
    return (
      this._rows.size >= MAX_ROWS ||
      this._bytes >= MAX_BYTES ||
      (!this.isEmpty && Date.now() - this._started >= MAX_AGE_MS)
    );
  }

  get content(): { schema: SavedSchema; widened: boolean; lines: Buffer; deleted: string[] } {
    const entries = [...this._rows];
    return {
      schema: this._shaper.saved,
      widened: this._shaper.hasWidened,
      lines: Buffer.concat(entries.flatMap(([, line]) => line ?? [])),
      deleted: entries.flatMap(([key, line]) => (line === undefined ? key : []))
    };
  }

  /** As bytes, which the garbage collector need not move for as long as the batch fills. */
  private _lineFor(key: string, item: NonNullable<IStoreChange['item']>): Buffer {
    const { row, losses } = this._shaper.shape(item);
    const lost = losses.map(({ rule, path }) => JSON.stringify([rule, path]));
    const own = JSON.stringify({ [KEY]: key, [LOST]: lost.length > 0 ? lost : undefined });
    // Joined as text, because copying the row to add to it would take as long as writing it.
    const line = Buffer.from(`${stringifyJson(row).slice(0, -1)},${own.slice(1)}\n`);
    this._bytes += line.length;
    return line;
  }

  private _bytes = 0;
  private readonly _started = Date.now();
  private readonly _rows = new Map<string, Buffer | undefined>();
  private readonly _shaper: ItemShaper;
}
