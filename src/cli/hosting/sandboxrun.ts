// The service of a run with --sandbox. It has a home of its own, so it holds no key of the user's.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { GesturesError } from '../../core/common/errors';
import { hasKey } from '../../service/links/account';
import { connectionStringParts } from '../../service/links/connectionstring';
import { SavedLinks } from '../../service/links/savedlinks';
import { createContext } from '../../service/routes/context';
import { startService } from '../../service/server';
import { savedStores } from '../../service/store/record';
import { Connection } from '../common/connection';
import { homeFolder, pythonPath } from '../common/environment';
import { Redirect } from './redirect';

interface ISandboxRun extends Disposable {
  /** What leads a kernel to this service. */
  readonly environment: Record<string, string>;
}

export async function startSandboxRun(): Promise<ISandboxRun> {
  using stack = new DisposableStack();
  const usual = stack.use(await Connection.open({ forSandbox: true }));
  const connection = await usual.call('sandbox/connection', {});
  const parts = connectionStringParts(connection.connectionString);
  const account = {
    endpoint: parts.get('accountendpoint') ?? '',
    key: parts.get('accountkey') ?? ''
  };
  const stores = savedStores(homeFolder()).flatMap(({ record }) => record ?? []);

  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'cosmos-gestures-run-'));
  stack.defer(() => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  const context = createContext(home, pythonPath());
  stack.defer(() => context.stores.close());
  const redirect = new Redirect(context, {
    account,
    links: new SavedLinks(homeFolder()).list().filter(link => hasKey(link, account.key)),
    storeSettings: ({ link, container }) =>
      stores.find(store => store.link === link && store.container === container)?.settings
  });
  const service = await startService({
    context,
    beforeRoute: redirect.apply,
    sandboxHandlers: {
      'sandbox/connection': () => connection,
      'sandbox/feeds': () => [],
      'sandbox/links': unavailable,
      'sandbox/play': unavailable,
      'sandbox/provide': unavailable
    }
  });
  stack.defer(() => service.close());

  const kept = stack.move();
  return {
    environment: { COSMOS_GESTURES_SERVICE_HOME: home, COSMOS_GESTURES_SANDBOX_RUN: '1' },
    [Symbol.dispose]: () => kept.dispose()
  };
}

function unavailable(): never {
  throw new GesturesError('forbidden', 'This is for the panel, and not for a run.');
}
