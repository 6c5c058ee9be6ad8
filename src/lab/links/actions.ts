import { Dialog, Notification, showDialog } from '@jupyterlab/apputils';

import type { LinkSummary } from '../../core/contract/routes';
import type { ILinksHost } from '../models/linkshost';

/** A test that takes longer than this says that it is under way. */
const SLOW_TEST_MS = 700;

export async function testLink({ name }: LinkSummary, host: ILinksHost): Promise<void> {
  const { client, trans } = host;
  // It closes by itself, because JupyterLab loses a change to a toast that it has yet to draw.
  const timer = setTimeout(() => {
    Notification.info(trans.__('Testing %1…', name), { autoClose: 3000 });
  }, SLOW_TEST_MS);
  const { containers } = await client
    .request('links/test', { name })
    .finally(() => clearTimeout(timer));
  Notification.success(
    trans._n(
      '%2 works, and has %1 container.',
      '%2 works, and has %1 containers.',
      containers,
      name
    ),
    { autoClose: 5000 }
  );
}

export async function removeLink({ name }: LinkSummary, host: ILinksHost): Promise<void> {
  const { client, model, trans } = host;
  const { button } = await showDialog({
    title: trans.__('Remove %1?', name),
    body: trans.__(
      'Its key is forgotten, and cells that name it stop working. No data in the account is deleted.'
    ),
    buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: trans.__('Remove') })],
    defaultButton: 0
  });
  if (button.accept) {
    await client.request('links/remove', { name });
    await model.replaceLink(name);
  }
}
