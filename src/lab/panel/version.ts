import { Notification } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';

import type { IServiceClient } from '../common/tokens';

/** Warn if the service is of another version, as one that outlived an upgrade is. */
export async function checkVersion(
  client: IServiceClient,
  trans: TranslationBundle
): Promise<void> {
  const [{ default: page }, service] = await Promise.all([
    import('../../../package.json'),
    client.request('about', {})
  ]);
  if (page.version !== service.version) {
    Notification.warning(
      trans.__(
        'Cosmos Gestures is %1 here but %2 on the server. Restart JupyterLab and its kernels, then reload.',
        page.version,
        service.version
      ),
      { autoClose: false }
    );
  }
}
