import type { ContainerAddress } from '../../core/contract/routes';
import { OptionSet } from '../../core/options/optionset';
import type { IStructType } from '../../core/schema/storecolumns';
import { StoreForecast } from '../../core/store/forecast';
import { readableColumns } from '../../core/store/readable';
import { columnsOf } from '../../core/store/shaper';
import { readSample } from '../clients/sample';
import { inferColumns } from '../spark/columns';
import { waitForSnapshot } from '../store/reading';
import type { Handlers, IServiceContext } from './context';

/** Tells a cell's author the columns that Spark would find, by the same rules. */
export function columnsHandler({
  clients,
  stores
}: IServiceContext): Handlers<'items/columns'>['items/columns'] {
  /** Azure does not tell its store's columns, but ours follows the same rules. */
  const storeColumns = async (
    address: ContainerAddress,
    signal: AbortSignal
  ): Promise<IStructType> => {
    const store = stores.find(address);
    if (store) {
      return columnsOf((await waitForSnapshot(store, signal)).state.schema);
    }
    const { link, container } = address;
    const [driver, client] = await Promise.all([clients.driverOf(link), clients.forLink(link)]);
    if (driver.sampleForCell) {
      return (await driver.sampleForCell(client, container, { signal })).storeColumns;
    }
    const forecast = new StoreForecast();
    await readSample(client, container, { signal }, item => forecast.add(item));
    return forecast.columns;
  };

  return async ({ link, container, format, ...given }, signal) => {
    const options = new OptionSet(given.options);
    if (format === 'cosmos.olap') {
      const columns = await storeColumns({ link, container }, signal);
      return { schema: readableColumns(columns, options).schema };
    }
    const call = { options, client: clients.forNoSqlLink(link), container, warnings: [] };
    return { schema: await inferColumns(call, format === 'cosmos.oltp.changeFeed', signal) };
  };
}
