import { hash } from 'node:crypto';

import { stringifyJson, type JsonValue } from '../../core/common/json';
import { restAfterScan } from '../../core/store/upkeep';
import type { IChangeReader, IChangeStep, IStoreChange } from '../clients/storesource';

/** Finds a container's changes without a feed, by reading all of it and remembering what it saw. */
export class Rescanner implements IChangeReader {
  /**
   * @param _digest Of the items that the store holds, if that is known.
   * @param _hasRows Whether the store has rows from before this reader, which may be gone by now.
   */
  constructor(
    private readonly _scan: () => AsyncIterable<readonly IStoreChange[]>,
    private _digest: string | undefined,
    private readonly _hasRows: boolean
  ) {}

  readonly seesDeletes = false;

  get position(): JsonValue {
    return this._digest === undefined ? {} : { digest: this._digest };
  }

  rescan(): void {
    this._dueAt = 0;
  }

  async next(): Promise<IChangeStep | undefined> {
    if (!this._steps && Date.now() >= this._dueAt) {
      this._steps = this._findChanges();
    }
    const step = await this._steps?.next();
    if (step?.done) {
      this._steps = undefined;
    }
    return step?.value ?? undefined;
  }

  private async *_findChanges(): AsyncGenerator<IChangeStep, undefined> {
    const started = Date.now();
    const found = new Map<string, number>();
    // After a restart only the digest is known. If it still holds, no row need be written.
    const mayHold = !this._known && this._digest !== undefined;
    for await (const page of mayHold ? this._scan() : []) {
      page.forEach(change => found.set(change.key, fingerprint(change)));
    }
    if (!mayHold || digestOf(found) !== this._digest) {
      const known = this._known ?? new Map<string, number>();
      const missedDeletes = this._hasRows && !this._known;
      this._digest = undefined;
      found.clear();
      for await (const page of this._scan()) {
        page.forEach(change => found.set(change.key, fingerprint(change)));
        yield {
          changes: page.filter(({ key }) => known.get(key) !== found.get(key)),
          missedDeletes
        };
      }
      yield { changes: [...known.keys()].filter(key => !found.has(key)).map(key => ({ key })) };
    }
    this._known = found;
    this._digest = digestOf(found);
    this._dueAt = Date.now() + restAfterScan(Date.now() - started);
  }

  private _dueAt = 0;
  private _known?: Map<string, number>;
  private _steps?: AsyncGenerator<IChangeStep, undefined>;
}

function fingerprint({ item }: IStoreChange): number {
  return hash('sha256', stringifyJson(item), 'buffer').readUIntBE(0, 6);
}

/** A sum, so that the order of a scan does not matter. */
function digestOf(fingerprints: Map<string, number>): string {
  return String([...fingerprints.values()].reduce((sum, value) => sum + BigInt(value), 0n));
}
