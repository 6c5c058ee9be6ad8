import { GesturesError, messageOf } from '../common/errors';
import { SYSTEM_PROPERTIES } from '../common/itemrules';
import type { IJsonObject } from '../common/json';
import { countOf } from '../common/text';
import type { ContainerAddress } from '../contract/routes';
import type { IFileItem } from '../files/reading';
import { Refusals } from '../files/refusals';
import type { IImportHost } from './importitems';

const BATCH_ITEMS = 2000;
const BATCH_CHARACTERS = 4_000_000;

export interface IWritten {
  readonly written: number;
  /** How many of those took no other item's place. */
  readonly created: number;
  readonly requestCharge: number;
}

/** Upsert the items in batches, in the order of the file. */
export async function writeItems(
  { call, onProgress }: IImportHost,
  address: ContainerAddress,
  { file, total, areDocuments }: { file: string; total: number; areDocuments?: boolean },
  items: AsyncIterable<IFileItem>
): Promise<IWritten> {
  const refusals = new Refusals(file);
  let written = 0;
  let created = 0;
  let charge = 0;
  for await (const batch of readingAhead(batchesOf(items))) {
    onProgress({ stage: 'writing', done: written, total });
    const reply = await call('items/upsert', {
      ...address,
      items: batch.map(({ item }) => (areDocuments ? item : withoutSystemProperties(item)))
    }).catch((error: unknown) => {
      const progress =
        written > 0
          ? ` At least ${written} of ${total} were written; importing again is safe.`
          : '';
      throw new GesturesError('unreachable', messageOf(error) + progress);
    });
    written += reply.written;
    created += reply.created;
    charge += reply.requestCharge;
    for (const { index, cause } of reply.failures) {
      const entry = batch[index];
      if (entry) {
        refusals.add(entry, cause);
      }
    }
  }
  refusals.throwIfAny(`${countOf(written, 'item')} written.`);
  return { written, created, requestCharge: Math.round(charge * 100) / 100 };
}

async function* batchesOf(items: AsyncIterable<IFileItem>): AsyncGenerator<IFileItem[], void> {
  let batch: IFileItem[] = [];
  let characters = 0;
  for await (const entry of items) {
    batch.push(entry);
    characters += entry.length;
    if (batch.length === BATCH_ITEMS || characters > BATCH_CHARACTERS) {
      yield batch;
      batch = [];
      characters = 0;
    }
  }
  if (batch.length > 0) {
    yield batch;
  }
}

/** Reads the next value while the caller waits on its work with this one. */
async function* readingAhead<T>(source: AsyncGenerator<T, void>): AsyncGenerator<T> {
  for (let step = await source.next(); !step.done;) {
    const next = source.next();
    // A failure is reported when its turn comes.
    next.catch(() => undefined);
    yield step.value;
    step = await next;
  }
}

function withoutSystemProperties(item: IJsonObject): IJsonObject {
  return SYSTEM_PROPERTIES.some(name => name in item)
    ? Object.fromEntries(Object.entries(item).filter(([name]) => !SYSTEM_PROPERTIES.includes(name)))
    : item;
}
