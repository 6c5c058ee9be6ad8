import { GesturesError } from '../../core/errors';
import { checkQuerySize } from '../../core/limits';
import { reportSchema } from '../../core/schema/report';
import { StoreForecast } from '../../core/store/forecast';
import { columnsOf } from '../../core/store/shaper';
import { sampleDocuments } from '../clients/mongodb/sample';
import { reportTable } from '../clients/cassandra/schema';
import { WriteTally, traffic } from '../clients/traffic';
import type { Handlers, IServiceContext } from '../context';
import { Previews } from '../previews';
import { sampleContainer } from '../sample';
import { StorePager, waitForSnapshot } from '../store/reading';

const LARGEST_PAGE = 1000;
/** Less than a gesture waits for a container's details. */
const SAMPLE_PATIENCE_MS = 2500;

export function containerHandlers({
  clients,
  stores
}: IServiceContext): Handlers<'containers/' | 'items/'> {
  const previews = new Previews();
  return {
    'containers/list': async ({ link }) => (await clients.forLink(link)).listContainers(),

    'containers/describe': async ({ link, container, withSample }, signal) => {
      const client = await clients.forLink(link);
      const info = await client.describeContainer(container);
      if (!withSample || clients.apiOf(link) !== 'mongodb') {
        return info;
      }
      const patienceMs = SAMPLE_PATIENCE_MS;
      const { sample } = await sampleDocuments(client, container, { patienceMs, signal });
      const stored = stores.find({ link, container })?.table.known?.state.schema;
      return { ...info, sample: stored ? { ...sample, storeColumns: columnsOf(stored) } : sample };
    },

    'containers/create': async ({ link, container, partitionKey, throughput }) =>
      (await clients.forLink(link)).createContainer({ name: container, partitionKey }, throughput),

    'items/preview': async ({ link, container, query = '', fromStore, ...bounds }, signal) => {
      checkQuerySize(query);
      const pageSize = Math.min(bounds.limit, LARGEST_PAGE);
      const chosen = query.trim() === '' ? undefined : query;
      if (!fromStore) {
        const pager = (await clients.forLink(link)).browse(container, chosen, pageSize);
        return previews.start(pager, bounds, signal);
      }
      if (chosen !== undefined) {
        throw new GesturesError('invalid', 'A query runs on the live container, not on its store.');
      }
      const store = stores.get({ link, container });
      const pager = new StorePager(store, await waitForSnapshot(store, signal), pageSize);
      return previews.start(pager, bounds, signal);
    },

    'items/more': ({ cursor, ...bounds }, signal) => previews.resume(cursor, bounds, signal),

    'items/schema': async ({ link, container, sample }, signal) => {
      const forecast = new StoreForecast();
      const client = await clients.forLink(link);
      if (clients.apiOf(link) === 'cassandra') {
        return reportTable(client, container, { size: sample, signal });
      }
      if (clients.apiOf(link) === 'mongodb') {
        const found = await sampleDocuments(client, container, { size: sample, signal });
        return { ...found.report, requestCharge: Math.round(found.requestCharge * 100) / 100 };
      }
      const { shape, requestCharge } = await sampleContainer(client, container, {
        size: sample,
        onItem: item => forecast.add(item),
        signal
      });
      const report = reportSchema(shape);
      return {
        ...report,
        findings: [...report.findings, ...forecast.findings],
        requestCharge: Math.round(requestCharge * 100) / 100
      };
    },

    'items/upsert': async ({ link, container, items }, signal) => {
      const client = await clients.forLink(link);
      const tally = new WriteTally();
      const { requestCharge, created, failures } = await traffic
        .run({ tally }, () => client.upsert(container, items, signal))
        .catch((error: unknown) => {
          const hasBegun = tally.written > 0 || tally.unanswered.size > 0;
          throw hasBegun && error instanceof GesturesError
            ? new GesturesError(
                error.code,
                `${error.message} Of the last batch, ${tally.describe('item')}`
              )
            : error;
        });
      stores.wake(container);
      return {
        written: items.length - failures.length,
        created,
        requestCharge,
        failures: failures.map(({ index, cause }) => ({ index, cause }))
      };
    }
  };
}
