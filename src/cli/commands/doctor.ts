import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

import { Command } from '@commander-js/extra-typings';
import * as z from 'zod';

import { messageOf } from '../../core/common/errors';
import { countOf } from '../../core/common/text';
import { Connection } from '../common/connection';
import { homeFolder, pythonPath } from '../common/environment';
import { jsonOption } from '../common/options';
import { printResult, table } from '../common/output';

const check = z.object({
  name: z.string(),
  ok: z.boolean(),
  /** What was found, or what is missing and how to get it. */
  detail: z.string()
});

type Check = z.infer<typeof check>;

export function doctorCommand() {
  return new Command('doctor')
    .description('say what is missing and how to get it')
    .addOption(jsonOption())
    .action(async options => {
      const checks = (await Promise.all([checkService(), checkPython()])).flat();
      printResult(options, checks, () =>
        table(checks.map(({ name, ok, detail }) => [ok ? 'ok' : 'MISSING', name, detail]))
      );
      process.exitCode = checks.every(({ ok }) => ok) ? 0 : 1;
    });
}

async function attempt(
  name: string,
  find: (service: Connection) => Promise<string>
): Promise<Check> {
  try {
    using service = await Connection.open();
    return { name, ok: true, detail: await find(service) };
  } catch (error) {
    return { name, ok: false, detail: messageOf(error) };
  }
}

/** No linked account is contacted: `link test` does that. */
async function checkService(): Promise<Check[]> {
  return [
    await attempt('Service', async service => {
      const { version } = await service.call('about', {});
      return `${version} on Node ${process.versions.node}, with its home in ${homeFolder()}`;
    }),
    await attempt('Linked services', async service =>
      countOf((await service.call('links/list', {})).length, 'linked service')
    ),
    await attempt('Sandbox', async service => {
      const { databases } = await service.call(
        'databases/list',
        await service.call('sandbox/connection', {})
      );
      return countOf(databases.length, 'database');
    })
  ];
}

async function checkPython(): Promise<Check[]> {
  const { stdout } = await promisify(execFile)(pythonPath(), ['-m', 'cosmos_gestures.doctor']);
  return z.array(check).parse(JSON.parse(stdout));
}
