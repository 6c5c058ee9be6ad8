import { Dialog, Notification, showDialog } from '@jupyterlab/apputils';

import type { ContainerAddress } from '../../core/contract/routes';
import type { IStoresHost } from './host';
import { describeRows } from './words';

export async function syncStore(address: ContainerAddress, host: IStoresHost): Promise<void> {
  const { stores, trans } = host;
  const rows = describeRows(await stores.sync(address), trans);
  Notification.success(trans.__('The store of %1 is current, with %2.', address.container, rows), {
    autoClose: 5000
  });
}

export async function disableStore(address: ContainerAddress, host: IStoresHost): Promise<void> {
  const { client, trans } = host;
  const { state } = await client.request('stores/status', address);
  const consequences = [
    trans.__(
      'Its Delta table and all its history are deleted, and cells that read it stop working. The container is not touched.'
    ),
    state === 'detached' &&
      trans.__('This store is detached, so it may be the last copy of its rows.')
  ];
  const { button } = await showDialog({
    title: trans.__('Disable the analytical store of %1?', address.container),
    body: consequences.filter(Boolean).join(' '),
    buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: trans.__('Disable') })],
    defaultButton: 0
  });
  if (button.accept) {
    await client.request('stores/disable', address);
  }
}
