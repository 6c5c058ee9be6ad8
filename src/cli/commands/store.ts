import { Command, Option } from '@commander-js/extra-typings';

import { countOf } from '../../core/common/text';
import type { ContainerAddress } from '../../core/contract/routes';
import type { StoreStatus } from '../../core/contract/stores';
import { REPRESENTATIONS } from '../../core/schema/storecolumns';
import { describeEstimate } from '../../core/store/upkeep';
import { Connection } from '../common/connection';
import { jsonOption, nonNegativeNumber, positiveNumber } from '../common/options';
import { printNote, printResult, printable, table } from '../common/output';

const PROGRESS_INTERVAL_MS = 2000;

export function storeCommand(): Command {
  const store = new Command('store').description("manage a container's analytical store");
  const subcommand = (name: string, description: string) =>
    store
      .command(name)
      .description(description)
      .argument('<link>')
      .argument('<container>')
      .addOption(jsonOption());

  subcommand('enable', 'make the store, or change its settings, and wait until it has caught up')
    .addOption(new Option('--representation <kind>', 'fixed once enabled').choices(REPRESENTATIONS))
    .option('--budget <RU/s>', 'the RU/s that sync keeps under', positiveNumber)
    .option(
      '--compare-minutes <minutes>',
      'how often to compare keys; 0 for never',
      nonNegativeNumber
    )
    .option('--retention-days <days>', 'how long old versions are kept', nonNegativeNumber)
    .action(async (link, container, options) => {
      const { representation, budget, compareMinutes, retentionDays } = options;
      const settings = { representation, requestUnitBudget: budget, compareMinutes, retentionDays };
      using service = await Connection.open();
      const { stores } = await service.call('stores/list', { link });
      if (!stores.some(status => status.container === container)) {
        const estimate = await service.call('stores/estimate', { link, container });
        describeEstimate(estimate, settings).forEach(line => printNote(line));
      }
      await service.call('stores/enable', { link, container, settings });
      printStatus(options, await sync(service, { link, container }));
    });

  subcommand('sync', 'wait until the store has caught up, deletes included').action(
    async (link, container, options) => {
      using service = await Connection.open();
      printStatus(options, await sync(service, { link, container }));
    }
  );

  subcommand('status', 'show what the store holds, and what it has left out').action(
    async (link, container, options) => {
      using service = await Connection.open();
      printStatus(options, await service.call('stores/status', { link, container }));
    }
  );

  subcommand('disable', 'delete the store; the container is not touched').action(
    async (link, container, options) => {
      using service = await Connection.open();
      const last = await service.call('stores/disable', { link, container });
      printResult(
        options,
        last,
        () => `Deleted the store, which had ${countOf(last.rows, 'row')}.`
      );
    }
  );
  return store;
}

async function sync(service: Connection, address: ContainerAddress): Promise<StoreStatus> {
  const progress = setInterval(() => {
    service.call('stores/status', address).then(
      ({ rows, expectedRows }) =>
        printNote(
          `${countOf(rows, 'row')}${expectedRows ? ` of about ${expectedRows.toLocaleString('en-US')}` : ''}…`
        ),
      // The request that is being waited for reports the same failure.
      () => undefined
    );
  }, PROGRESS_INTERVAL_MS);
  try {
    return await service.call('stores/sync', address);
  } finally {
    clearInterval(progress);
  }
}

function printStatus(options: { json?: boolean }, status: StoreStatus): void {
  const { path, version, rows, state, problem, caughtUpAt, deletes, comparedAt, losses } = status;
  const time = (at: number | undefined): string => (at ? new Date(at).toISOString() : 'never');
  const comparison = `by comparing keys, last ${time(comparedAt)}`;
  printResult(options, status, () =>
    [
      table([
        ['Path', path],
        ['Version', String(version)],
        ['Rows', String(rows)],
        ['State', problem ? `${state}: ${problem}` : state],
        ['Caught up', time(caughtUpAt)],
        ...(deletes ? [['Deletes', deletes === 'feed' ? 'from the change feed' : comparison]] : [])
      ]),
      ...losses.map(({ message }) => printable(message))
    ].join('\n')
  );
}
