import fs from 'node:fs';
import path from 'node:path';

import { Command } from '@commander-js/extra-typings';

import { Connection } from '../common/connection';
import { homeFolder, pythonPath } from '../common/environment';

/** How the service is started. It is hidden, because clients do that by themselves. */
export function serviceCommand(): Command {
  const service = new Command('service');
  service.command('start').action(async () => {
    (await Connection.open())[Symbol.dispose]();
  });
  service.command('run').option('--for-sandbox').action(runService);
  return service;
}

async function runService({ forSandbox }: { forSandbox?: true }): Promise<void> {
  const home = homeFolder();
  // Imported here, so that no other command pays for loading the SDK.
  const { lockHome } = await import('../../service/home/lock');
  using lock = lockHome(home);
  if (!lock) {
    return;
  }
  fs.writeFileSync(path.join(home, 'service.log'), '', { mode: 0o600 });
  const { createContext } = await import('../../service/routes/context');
  const { startService } = await import('../../service/server');
  const { hostSandbox } = await import('../hosting/sandboxhost');
  // The SDK leaves some rejections unhandled, and one client's fault must not end the others' work.
  process.on('unhandledRejection', error =>
    console.error(error instanceof Error ? error.stack : '')
  );

  const context = createContext(home, pythonPath());
  const sandbox = await hostSandbox(context);
  // A store syncs with its account, which a sandbox run must not cause. Other clients do.
  let isResumed = false;
  const beforeRoute = (route: string, request?: unknown): unknown => {
    if (!isResumed && route !== 'sandbox/connection') {
      isResumed = true;
      context.stores.resume();
    }
    return request;
  };
  if (!forSandbox) {
    beforeRoute('about');
  }
  const service = await startService({ context, beforeRoute, sandboxHandlers: sandbox.handlers });
  // The listeners stay, so that a second signal does not cut the ending short.
  await new Promise(resolve => {
    void service.idle.then(resolve);
    process.on('SIGTERM', resolve).on('SIGINT', resolve);
  });
  service.close();
  context.stores.close();
  await sandbox.close();
  process.exit(0);
}
