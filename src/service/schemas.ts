// What the Schema tab shows, for each API.
import type { ReplyOf } from '../core/api';
import type { Api } from '../core/apis';
import { reportSchema } from '../core/schema/report';
import { StoreForecast } from '../core/store/forecast';
import { reportTable } from './clients/cassandra/schema';
import type { IDatabaseClient } from './clients/client';
import { sampleDocuments } from './clients/mongodb/sample';
import { sampleContainer, type ISampleOptions } from './sample';

type Reporter = (
  client: IDatabaseClient,
  container: string,
  options: ISampleOptions
) => Promise<ReplyOf<'items/schema'>>;

export const SCHEMA_REPORTERS: Record<Api, Reporter> = {
  cassandra: reportTable,

  async mongodb(client, collection, options) {
    const { report, requestCharge } = await sampleDocuments(client, collection, options);
    return { ...report, requestCharge };
  },

  async nosql(client, container, options) {
    const forecast = new StoreForecast();
    const { shape, requestCharge } = await sampleContainer(client, container, {
      ...options,
      onItem: item => forecast.add(item)
    });
    const report = reportSchema(shape);
    return { ...report, findings: [...report.findings, ...forecast.findings], requestCharge };
  }
};
