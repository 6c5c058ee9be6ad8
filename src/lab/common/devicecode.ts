import { Clipboard, Notification } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';

import type { IDeviceCode } from '../../core/common/errors';
import type { IServiceClient } from './tokens';

const shown = new Map<string, Promise<unknown>>();

/** Show a device code until the user has entered it. Requests that wait for one code share it. */
export function showDeviceCode(
  { url, code }: IDeviceCode,
  client: IServiceClient,
  trans: TranslationBundle
): Promise<unknown> {
  const earlier = shown.get(code);
  if (earlier) {
    return earlier;
  }
  const callback = (event: MouseEvent): void => {
    // The code stays in sight, for a page that was closed too soon.
    event.preventDefault();
    Clipboard.copyToSystem(code);
    window.open(url, '_blank', 'noreferrer');
  };
  const toast = Notification.info(trans.__('To sign in, enter the code %1 at %2', code, url), {
    autoClose: false,
    actions: [{ label: trans.__('Copy and open'), callback }]
  });
  const signedIn = client.request('links/await-sign-in', { code }).finally(() => {
    shown.delete(code);
    Notification.dismiss(toast);
  });
  shown.set(code, signedIn);
  return signedIn;
}
