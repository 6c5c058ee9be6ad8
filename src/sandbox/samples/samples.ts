import type { IJsonObject } from '../common/json';
import { Random } from '../common/random';
import { upsertAll } from '../operations/operations';
import { Catalog } from '../storage/catalog';
import { containerSchema } from '../storage/definitions';
import type { Storage } from '../storage/storage';
import { label, sampleTime } from './labels';
import { makeEvents, makeOrders, makeProducts } from './shop';
import { DEVICE_COUNT, makeReading } from './telemetry';

export const SAMPLE_DATABASE = 'samples';
export const TELEMETRY = 'telemetry';

const SEED = 2026;

export function createSamples(storage: Storage): void {
  const catalog = new Catalog(storage);
  const database = catalog.createDatabase(SAMPLE_DATABASE);
  const create = (id: string, paths: string[], items: IJsonObject[]): void => {
    const partitionKey = { paths, kind: paths.length > 1 ? 'MultiHash' : 'Hash', version: 2 };
    const definition = containerSchema.parse({ id, partitionKey });
    upsertAll(storage, catalog.createContainer(database, definition), items);
  };

  const random = new Random(SEED);
  const products = makeProducts(random, 200);
  const readings = Array.from({ length: 30 * DEVICE_COUNT }, (_, index) =>
    makeReading(random, label('reading', index + 1), index % DEVICE_COUNT, sampleTime(index * 2))
  );
  create('products', ['/category'], products);
  create('orders', ['/region', '/customerId'], makeOrders(random, 300, products));
  create(TELEMETRY, ['/deviceId'], readings);
  create('events', ['/type'], makeEvents(random, 400, products));
}
