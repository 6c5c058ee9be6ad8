import { reportSchema } from '../../core/schema/report';
import { StoreForecast } from '../../core/store/forecast';
import type { IDriver } from '../clients/driver';
import { sampleContainer, startProfile } from '../clients/sample';
import { listDatabases } from './account';
import { NoSqlDatabase } from './database';
import { NoSqlSource, pollOnce } from './storesource';

export const driver: IDriver<NoSqlDatabase> = {
  connect: options => new NoSqlDatabase(options),
  listDatabases,
  hasAllVersions: async (client, container) =>
    (await pollOnce(client, container, await client.feedRanges(container))).seesDeletes,
  openStoreSource: (client, container) => NoSqlSource.connect(client, container),

  async reportSchema(client, container, options) {
    const { partitionKey } = await client.knownContainer(container);
    const profile = startProfile({ ...options, partitionKey });
    const forecast = new StoreForecast();
    const { shape, requestCharge } = await sampleContainer(client, container, {
      ...options,
      onItem: item => {
        forecast.add(item);
        profile.add(item);
      }
    });
    const report = profile.addTo(reportSchema(shape));
    return { ...report, findings: [...report.findings, ...forecast.findings], requestCharge };
  }
};
