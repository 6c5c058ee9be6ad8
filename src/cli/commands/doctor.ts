import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

import { Command } from '@commander-js/extra-typings';
import * as z from 'zod';

import { APIS } from '../../core/apis';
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
      const [service, python] = await Promise.all([checkService(), checkPython()]);
      const connectors = python.spark ? await checkConnectors(python.spark) : [];
      const checks = [...service, ...python.checks, ...connectors];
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

/** This compiles and fetches what Spark's first start would, and shows that on standard error. */
async function checkPython() {
  const running = promisify(execFile)(pythonPath(), ['-m', 'cosmos_gestures.doctor']);
  running.child.stderr?.pipe(process.stderr);
  const { stdout } = await running;
  return z
    .object({ checks: z.array(check), spark: z.string().nullable() })
    .parse(JSON.parse(stdout));
}

/** A connector with no build for this Spark is missed only by whoever has linked such an account. */
async function checkConnectors(spark: string): Promise<Check[]> {
  const { connectorsOn } = await import('../../service/spark/connectors');
  const links = await listLinks().catch(() => []);
  return connectorsOn(spark).map(connector => ({
    name: `${APIS[connector.api].label} connector`,
    ...('jars' in connector
      ? { ok: true, detail: `${connector.jars[0] ?? ''}, fetched on first use` }
      : { ok: !links.some(({ api }) => api === connector.api), detail: connector.lack })
  }));
}

async function listLinks() {
  using service = await Connection.open();
  return await service.call('links/list', {});
}
