import { execFileSync } from 'node:child_process';

import { afterAll, onTestFinished } from 'vitest';

import { python } from '../../../../scripts/shell.mjs';
import { parseJson, type IJsonObject } from '../../../core/common/json';
import type { StoreSettings } from '../../../core/contract/stores';
import { startSandbox } from '../../../sandbox';
import { createContext } from '../../routes/context';
import { upserts } from '../../testing/clients';
import { temporaryFolders } from '../../testing/folders';
import { answer, startFaultProxy, type Fault } from '../../testing/proxy';

const READ_TABLE = `
import json, os, sys, deltalake
print(json.dumps(deltalake.DeltaTable(sys.argv[1]).to_pyarrow_dataset().to_table().to_pylist()), flush=True)
os._exit(0)`;

/** What an account without continuous backup, or without the opt-in, answers. */
export const noAllVersionsFeed: Fault = (request, response) =>
  request.headers['a-im'] === 'Full-Fidelity Feed' &&
  answer(response, 400, { message: 'This mode needs continuous backup.' });

/** Returns a maker of containers, each in a home of its own and behind a proxy of its own. */
export async function useContainers() {
  const newFolder = temporaryFolders();
  const sandbox = await startSandbox({ folder: newFolder(), samples: false });
  afterAll(() => sandbox.close());
  let made = 0;

  return async function newContainer(items: IJsonObject[] = [], partitionKey = ['/pk']) {
    const home = newFolder();
    const proxy = await startFaultProxy(sandbox.endpoint);
    const address = { link: 'account', container: `container ${++made}` };
    let context = createContext(home, python);
    const signIn = { kind: 'key', key: sandbox.key } as const;
    const link = { api: 'nosql', database: 'd', readOnly: false, signIn } as const;
    context.links.add({ ...link, name: address.link, endpoint: proxy.endpoint });
    const direct = context.clients.forEndpoint(sandbox.endpoint, sandbox.key, 'd');
    const create = () => direct.createContainer({ name: address.container, partitionKey });
    await create();
    await direct.write(address.container, upserts(items));
    onTestFinished(() => {
      context.stores.close();
      proxy.close();
    });

    return {
      address,
      proxy,
      sandbox,
      create,
      get stores() {
        return context.stores;
      },
      get store() {
        return context.stores.get(address);
      },
      enable: (settings: Partial<StoreSettings> = {}) =>
        context.stores.enable(address, { requestUnitBudget: 1e6, ...settings }),
      upsert: (more: IJsonObject[]) => direct.write(address.container, upserts(more)),
      remove: (gone: IJsonObject[]) =>
        direct.write(
          address.container,
          gone.map(item => ({ kind: 'delete', item }))
        ),
      countRanges: async () => (await direct.feedRanges(address.container)).length,
      /** The RU that a query costs, to its end. */
      async chargeOf(text: string) {
        const pager = direct.query(address.container, { text }, { pageSize: 1000 });
        let charge = 0;
        while (pager.hasMore) {
          charge += (await pager.next()).requestCharge;
        }
        return charge;
      },
      split: () =>
        fetch(`${sandbox.endpoint}_sandbox/dbs/d/colls/${address.container}/split`, {
          method: 'POST',
          headers: { 'x-sandbox-key': sandbox.key }
        }),
      /** Reach the account under another endpoint, of which this process has no session. */
      async moveBehind(fault: Fault) {
        const other = Object.assign(await startFaultProxy(sandbox.endpoint), { fault });
        onTestFinished(() => other.close());
        context.links.replace(address.link, {
          ...link,
          name: address.link,
          endpoint: other.endpoint
        });
      },
      /** Kill the writer, forget all that is not on disk, and start again. */
      restart() {
        context.stores.close();
        context = createContext(home, python);
        context.stores.resume();
      }
    };
  };
}

/** A table's rows as deltalake alone reads them, in order of id, without nulls and the store's own columns. */
export function readTable(path: string): IJsonObject[] {
  const text = execFileSync(python, ['-c', READ_TABLE, path], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28
  });
  const rows = parseJson(text) as ({ id: string } & IJsonObject)[];
  return rows
    .sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }))
    .map(row =>
      Object.fromEntries(
        Object.entries(row).filter(([name, value]) => !name.startsWith('_') && value !== null)
      )
    );
}
