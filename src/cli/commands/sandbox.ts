import { Command } from '@commander-js/extra-typings';

import { Connection } from '../connection';
import { jsonOption } from '../options';
import { printNote, printResult } from '../output';

export function sandboxCommand() {
  return new Command('sandbox')
    .description("keep the home's sandbox up until stopped, and print its connection string")
    .addOption(jsonOption())
    .action(async options => {
      for (let announced = ''; ;) {
        using connection = await Connection.open();
        const { connectionString } = await connection.call('sandbox/connection', {});
        if (connectionString !== announced) {
          announced = connectionString;
          printResult({}, undefined, () =>
            options.json ? JSON.stringify({ connectionString }) : connectionString
          );
          printNote('The sandbox is up. Press Ctrl+C to stop.');
        }
        await connection.lost;
      }
    });
}
