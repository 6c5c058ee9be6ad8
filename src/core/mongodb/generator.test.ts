import { describe, expect, it } from 'vitest';

import { whyUnavailable } from '../generate/availability';
import { generateCell, generateSetup } from '../generate/generate';
import type { IGestureRequest } from '../gestures/request';
import { StoreForecast } from '../store/forecast';
import { TARGET_IDS } from '../targets';
import { found } from '../testing/cells';
import { request } from '../testing/requests';
import { mongoApi } from './api';
import { DocumentShape } from './schema';

const DOCUMENT = { _id: { $oid: '65f0a1b2c3d4e5f6ff008081' }, site: 'a', 'a.b': [1] };

function mongoRequest(changes: Partial<IGestureRequest> = {}): IGestureRequest {
  const [shape, forecast] = [new DocumentShape(), new StoreForecast('bson')];
  shape.add(DOCUMENT);
  forecast.add(DOCUMENT);
  const sample = {
    count: 1,
    columns: shape.columns,
    objectIds: ['_id'],
    storeColumns: forecast.columns
  };
  const endpoint = 'mongodb://shop.mongo.cosmos.azure.com:10255/?ssl=true';
  return request({
    link: { name: 'shop', api: 'mongodb', endpoint, database: 'retail', readOnly: false },
    container: { name: 'orders', partitionKey: ['/site'], sample },
    ...changes
  });
}

const cell = (changes: Partial<IGestureRequest>) => generateCell(mongoRequest(changes));

describe("MongoDB's cells", () => {
  it.each(TARGET_IDS)('pass the checks on %s, in each language', target => {
    const requests = mongoApi.menu
      .flatMap(({ gesture, languages }) =>
        languages.map(language => mongoRequest({ gesture, language, target }))
      )
      .filter(
        asked => !whyUnavailable(asked) && (asked.language !== 'scala' || target !== 'spark')
      );
    expect(requests.length).toBeGreaterThan(6);
    for (const asked of requests) {
      const { source, warnings } = generateCell(asked);
      const findings = found([generateSetup(asked)?.source ?? '', source], target);
      expect([
        source,
        ...warnings,
        ...findings.filter(({ rule }) => rule !== 'placeholder')
      ]).toEqual([source]);
    }
  });

  it.each<[Partial<IGestureRequest>, string]>([
    [{ target: 'spark' }, 'org.mongodb.spark:mongo-spark-connector_2.12:10.5.0'],
    [{ target: 'spark', runtime: '3.5-2.13' }, 'mongo-spark-connector_2.13:10.5.0'],
    [{ target: 'spark', runtime: '4.0' }, 'mongo-spark-connector_2.13:11.1.0'],
    [{ target: 'databricks' }, 'mongo-spark-connector_2.13:11.1.0'],
    [{ target: 'synapse' }, '/jars/mongodb-driver-sync-5.1.4.jar'],
    [{ target: 'synapse2' }, '/jars/mongo-spark-connector_2.11-2.4.4.jar']
  ])('are set up on %o with %s', (changes, text) => {
    const setup = generateSetup(mongoRequest(changes));
    expect((setup?.before ?? setup)?.source).toContain(text);
  });

  it("load with the sample's columns, unless a pipeline changes them", () => {
    const schema = '"`a.b` ARRAY<BIGINT>"';
    const withPipeline = (stages: string) =>
      cell({ options: { 'aggregation.pipeline': stages } }).source;
    expect(withPipeline('[{"$match": {"site": {"$ne": "b"}}}]')).toContain(schema);
    expect(withPipeline('[{"$count": "n"}]')).not.toContain('.schema(');
  });

  it('match by the shard key too, and say what a DataFrame lacks', () => {
    const columns = (...names: string[]) => names.map(name => ({ name, type: 'string' }));
    expect(cell({ gesture: 'write' }).source).toContain('.option("idFieldList", "_id,site")');
    expect(cell({ gesture: 'write', target: 'synapse2' }).source).toContain(
      `"shardKey", '{"site":1}'`
    );
    expect(() => cell({ gesture: 'write', columns: columns('_id') })).toThrow(
      /"site" for the shard key/
    );
    const { source, warnings } = cell({ gesture: 'write', columns: columns('site') });
    expect(warnings).toEqual([expect.stringContaining('a new document on every run')]);
    expect(source).not.toMatch(/idFieldList|convertJson/);
  });

  it('never hold a connection string', () => {
    expect(() =>
      cell({ options: { 'connection.uri': 'mongodb://me:hunter2@db.example' } })
    ).toThrow(/^connection.uri follows from the linked service[^@]*$/);
  });

  it("flatten Azure's store on Synapse, which needs no set-up", () => {
    const changes = { target: 'synapse', store: {}, parameters: { flatten: 'true' } } as const;
    expect(cell(changes).source).toContain('"lower(hex(_id.objectId)) AS _id"');
    expect(generateSetup(mongoRequest(changes))).toBeUndefined();
  });
});
