import { stringifyJson } from '../../core/json';
import { RESERVED_PREFIX } from '../../core/store/columns';
import { ItemShaper, type Layout, type SavedSchema } from '../../core/store/shaper';
import type { IStoreChange } from './source';

const MAX_ROWS = 12_500;
const MAX_CHARACTERS = 16_000_000;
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
      this._characters >= MAX_CHARACTERS ||
      (!this.isEmpty && Date.now() - this._started >= MAX_AGE_MS)
    );
  }

  get content(): { schema: SavedSchema; widened: boolean; lines: string; deleted: string[] } {
    const entries = [...this._rows];
    return {
      schema: this._shaper.saved,
      widened: this._shaper.hasWidened,
      lines: entries.flatMap(([, line]) => line ?? []).join('\n'),
      deleted: entries.flatMap(([key, line]) => (line === undefined ? key : []))
    };
  }

  private _lineFor(key: string, item: NonNullable<IStoreChange['item']>): string {
    const { row, losses } = this._shaper.shape(item);
    const lost = losses.map(({ rule, path }) => JSON.stringify([rule, path]));
    const own = {
      [`${RESERVED_PREFIX}key`]: key,
      [`${RESERVED_PREFIX}lost`]: lost.length > 0 ? lost : undefined
    };
    // Joined as text, because copying the row to add to it would take as long as writing it.
    const line = `${stringifyJson(row).slice(0, -1)},${JSON.stringify(own).slice(1)}`;
    this._characters += line.length;
    return line;
  }

  private _characters = 0;
  private readonly _started = Date.now();
  private readonly _rows = new Map<string, string | undefined>();
  private readonly _shaper: ItemShaper;
}
