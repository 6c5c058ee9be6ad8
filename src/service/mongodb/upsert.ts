import { BSON, ObjectId, type Document } from 'mongodb';
import * as z from 'zod';

import { messageOf } from '../../core/common/errors';
import { keyPathSegments, valueAt } from '../../core/common/itemrules';
import type { IJsonObject, JsonValue } from '../../core/common/json';
import { bsonTypeOf } from '../../core/schema/extendedjson';
import type { IWriteFailure, IWriteResult } from '../clients/client';
import { Retries, retryAfterIn } from '../clients/retries';
import { traffic } from '../clients/traffic';
import type { MongoConnection } from './connection';
import { toDocument } from './documents';
import { CODES, ServerRefusal } from './errors';

const BATCH_DOCUMENTS = 100;
const BATCH_BYTES = 1_000_000;
const MAX_DOCUMENT_BYTES = 16 * 2 ** 20;

const updateReply = z.object({
  upserted: z.array(z.unknown()).default([]),
  writeErrors: z
    .array(z.object({ index: z.number(), code: z.number(), errmsg: z.string() }))
    .default([])
});

interface IUpdate {
  readonly index: number;
  readonly bytes: number;
  readonly statement: Document;
}

/** Replace or insert each document, in order. One with no `_id` takes its `id`, or a new ObjectId. */
export async function upsertDocuments(
  connection: MongoConnection,
  { name, partitionKey }: { name: string; partitionKey: readonly string[] },
  items: readonly IJsonObject[],
  signal?: AbortSignal
): Promise<IWriteResult> {
  const failures: IWriteFailure[] = [];
  const shardKey = partitionKey.map(keyPathSegments);
  const waiting = items.flatMap((item, index): IUpdate[] => {
    try {
      return [{ index, ...replacement(item, shardKey) }];
    } catch (error) {
      failures.push({ index, status: 400, cause: `BSON cannot hold it: ${messageOf(error)}` });
      return [];
    }
  });
  const tally = traffic.getStore()?.tally;
  const retries = new Retries(signal);
  let created = 0;
  let suspects = 0;
  let requestCharge = 0;
  while (waiting.length > 0) {
    const batch = suspects > 0 ? waiting.slice(0, 1) : firstBatch(waiting);
    const updates = batch.map(({ statement }) => statement);
    const size = (): number => batch.length;
    tally?.unanswered.add(size);
    const reply = await connection.command({ update: name, updates, ordered: true }, { signal });
    tally?.unanswered.delete(size);
    const { upserted, writeErrors } = updateReply.parse(reply);
    // An ordered batch ends at its first error.
    const [error] = writeErrors;
    const written = waiting.splice(0, error?.index ?? batch.length).length;
    created += upserted.length;
    requestCharge += await connection.lastCharge();
    if (tally) {
      tally.written += written;
    }
    if (written > 0) {
      retries.progressed();
    }
    suspects -= written;
    if (error && error.code !== CODES.throttled && batch.length > 1) {
      // Not every server tells rightly which document it refused, so each is sent again alone.
      suspects = batch.length - written;
    } else if (error && error.code !== CODES.throttled) {
      suspects--;
      const cause = `the server refused it (error ${error.code}): ${error.errmsg}`;
      failures.push(...waiting.splice(0, 1).map(({ index }) => ({ index, status: 400, cause })));
    } else if (error && !(await retries.afterThrottling(retryAfterIn(error.errmsg)))) {
      const message = `The account is still throttling writes (error 16500). Raise the collection's RU/s, or turn on server-side retry.`;
      throw new ServerRefusal(error.code, 'throttled', message);
    }
  }
  return { requestCharge, created, failures: failures.sort((a, b) => a.index - b.index) };
}

function replacement(item: IJsonObject, shardKey: string[][]): Omit<IUpdate, 'index'> {
  const { _id = item.id ?? { $oid: new ObjectId().toHexString() } } = item;
  const whole = { _id, ...item };
  // A sharded collection needs its key too. With $eq, no object is taken for an operator.
  const filter = [['_id'], ...shardKey].map((segments): [string, JsonValue] => {
    const value = valueAt(whole, segments) ?? null;
    return [segments.join('.'), bsonTypeOf(value) === 'object' ? { $eq: value } : value];
  });
  const document = toDocument(whole);
  const operator = Object.keys(document).find(field => field.startsWith('$'));
  if (operator !== undefined) {
    throw new Error(`a top-level name, ${operator}, starts with $`);
  }
  if (BSON.calculateObjectSize(document) > MAX_DOCUMENT_BYTES) {
    throw new Error('it is larger than 16 MB');
  }
  const q = toDocument(Object.fromEntries(filter));
  return { bytes: BSON.serialize(document).length, statement: { q, u: document, upsert: true } };
}

function firstBatch(updates: readonly IUpdate[]): IUpdate[] {
  let bytes = 0;
  return updates
    .slice(0, BATCH_DOCUMENTS)
    .filter((update, place) => (bytes += update.bytes) <= BATCH_BYTES || place === 0);
}
