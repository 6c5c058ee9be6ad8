import { GesturesError } from '../../core/common/errors';
import { checkQuerySize } from '../../core/common/limits';
import { columnsOf } from '../../core/store/shaper';
import { Previews } from '../clients/previews';
import { WriteTally, traffic } from '../clients/traffic';
import { StorePager, waitForSnapshot } from '../store/reading';
import { columnsHandler } from './columns';
import type { Handlers, IServiceContext } from './context';

const LARGEST_PAGE = 1000;
/** Less than a gesture waits for a container's details. */
const SAMPLE_PATIENCE_MS = 2500;

export function containerHandlers(context: IServiceContext): Handlers<'containers/' | 'items/'> {
  const { clients, stores } = context;
  const previews = new Previews();
  return {
    'containers/list': async ({ link }) => (await clients.forLink(link)).listContainers(),

    'containers/describe': async ({ link, container, withSample, withFeed }, signal) => {
      const client = await clients.forLink(link);
      const driver = await clients.driverOf(link);
      const info = {
        ...(await client.describeContainer(container)),
        ...(withFeed && { hasAllVersions: await driver.hasAllVersions?.(client, container) })
      };
      const patienceMs = SAMPLE_PATIENCE_MS;
      const sample =
        withSample && (await driver.sampleForCell?.(client, container, { patienceMs, signal }));
      if (!sample) {
        return info;
      }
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

    'items/schema': async ({ link, container, sample: size }, signal) => {
      const driver = await clients.driverOf(link);
      return driver.reportSchema(await clients.forLink(link), container, { size, signal });
    },

    'items/columns': columnsHandler(context),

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
