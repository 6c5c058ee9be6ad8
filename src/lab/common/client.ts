import { URLExt } from '@jupyterlab/coreutils';
import { ServerConnection } from '@jupyterlab/services';
import type { TranslationBundle } from '@jupyterlab/translation';

import { GesturesError, deviceCodeOf } from '../../core/common/errors';
import { parseJson, stringifyJson } from '../../core/common/json';
import type { ReplyOf, RequestOf, RouteName } from '../../core/contract/routes';
import { showDeviceCode } from './devicecode';
import type { IServiceClient } from './tokens';

/** Routes that are called with no user at work, and so must not keep an idle server alive. */
const BACKGROUND_ROUTES: readonly RouteName[] = ['stores/list', 'streams/list'];

export class ServiceClient implements IServiceClient {
  constructor(serverSettings: ServerConnection.ISettings, trans: TranslationBundle) {
    this._serverSettings = serverSettings;
    this._trans = trans;
  }

  async request<Name extends RouteName>(
    route: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal
  ): Promise<ReplyOf<Name>> {
    try {
      return await this._requestOnce(route, request, signal);
    } catch (error) {
      const prompt = deviceCodeOf(error);
      // The dialogs that list databases show the code themselves.
      if (!prompt || route === 'databases/list') {
        throw error;
      }
      await new Promise((resolve, reject) => {
        showDeviceCode(prompt, this, this._trans).then(resolve, reject);
        signal?.addEventListener('abort', resolve, { once: true });
      });
      return this._requestOnce(route, request, signal);
    }
  }

  private async _requestOnce<Name extends RouteName>(
    route: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal
  ): Promise<ReplyOf<Name>> {
    const [{ ROUTES, errorReply }, { status, content }] = await Promise.all([
      import('../../core/contract/routes'),
      this._post(route, request, signal)
    ]);
    if (status !== 200) {
      const { data } = errorReply.safeParse(content);
      throw data
        ? new GesturesError(data.code, data.message, data.deviceCode)
        : this._jupyterRefusal(status);
    }
    const reply = ROUTES[route].reply.safeParse(content);
    if (!reply.success) {
      throw new GesturesError(
        'internal',
        this._trans.__(
          'This page does not understand the reply to %1. Restart JupyterLab and reload the page.',
          route
        )
      );
    }
    return reply.data as ReplyOf<Name>;
  }

  private async _post(
    route: RouteName,
    request: unknown,
    signal?: AbortSignal
  ): Promise<{ status: number; content: unknown }> {
    const url = URLExt.join(this._serverSettings.baseUrl, 'cosmos-gestures/v1', route);
    const query = BACKGROUND_ROUTES.includes(route) ? '?no_track_activity=1' : '';
    const init = { method: 'POST', body: stringifyJson(request), signal };
    try {
      const response = await ServerConnection.makeRequest(url + query, init, this._serverSettings);
      return { status: response.status, content: Private.parseIfJson(await response.text()) };
    } catch {
      signal?.throwIfAborted();
      throw new GesturesError(
        'unreachable',
        this._trans.__('The Jupyter server does not answer. Check that it is still running.')
      );
    }
  }

  private _jupyterRefusal(status: number): GesturesError {
    const trans = this._trans;
    switch (status) {
      case 401:
      case 403:
        return new GesturesError(
          'unauthorized',
          trans.__('Jupyter refused the request. Reload the page and sign in again.')
        );
      case 404:
      case 405:
        return new GesturesError(
          'unreachable',
          trans.__(
            'The server extension is not running. Run "jupyter server extension enable cosmos_gestures" and restart JupyterLab.'
          )
        );
      default:
        return new GesturesError(
          'internal',
          trans.__('The Jupyter server answered with status %1. Its log may say why.', status)
        );
    }
  }

  private readonly _serverSettings: ServerConnection.ISettings;
  private readonly _trans: TranslationBundle;
}

namespace Private {
  /** Jupyter and proxies answer some failures with a web page. */
  export function parseIfJson(text: string): unknown {
    try {
      return parseJson(text);
    } catch {
      return undefined;
    }
  }
}
