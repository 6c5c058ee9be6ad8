import path from 'node:path';

import { columnsOf } from '../../core/store/shaper';
import { waitForSnapshot, warningsAbout } from '../store/reading';
import type { Handlers, IServiceContext } from './context';

export function storeHandlers({ stores }: IServiceContext): Handlers<'stores/'> {
  return {
    'stores/list': async ({ link, after }, signal) => {
      await stores.revisions.waitBeyond(after, signal);
      const statuses = stores.list(link).map(store => store.status);
      return { revision: stores.revisions.current, now: Date.now(), stores: statuses };
    },

    'stores/estimate': address => stores.estimate(address),

    'stores/enable': async ({ settings, ...address }) =>
      (await stores.enable(address, settings)).status,

    'stores/sync': async address => {
      const store = stores.get(address);
      await store.sync();
      return store.status;
    },

    'stores/status': async address => {
      const store = stores.get(address);
      await Promise.allSettled([store.table.newest()]);
      return store.status;
    },

    'stores/disable': async address => {
      const store = stores.get(address);
      const { status } = store;
      await stores.disable(store);
      return status;
    },

    'stores/files': async (address, signal) => {
      const store = stores.get(address);
      const snapshot = await waitForSnapshot(store, signal);
      return {
        columns: columnsOf(snapshot.state.schema),
        files: snapshot.files.map(file => path.join(store.table.folder, file.path)),
        warnings: warningsAbout(store, snapshot)
      };
    }
  };
}
