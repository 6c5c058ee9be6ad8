import { Command } from '@commander-js/extra-typings';

import { usesCosmosOltp } from '../../core/apis';
import { listOf, quoted } from '../../core/common/text';
import { Connection } from '../common/connection';
import { jsonOption } from '../common/options';
import { printResult, printable } from '../common/output';

export function createCommand() {
  return new Command('create')
    .description('make an empty container, and its database if need be')
    .argument('<link>')
    .argument('<container>')
    .option('--partition-key <path...>', 'its partition key, one path a level (default: /id)')
    .addOption(jsonOption())
    .action(async (link, container, options) => {
      using service = await Connection.open();
      const { api } = await service.call('links/describe', { name: link });
      // A MongoDB collection needs no shard key.
      const { partitionKey = usesCosmosOltp(api) ? ['/id'] : [] } = options;
      const made = await service.call('containers/create', { link, container, partitionKey });
      const key = listOf(made.partitionKey, 'and');
      printResult(options, made, () =>
        printable(`Made ${quoted(container)}${key && `, with the partition key ${key}`}.`)
      );
    });
}
