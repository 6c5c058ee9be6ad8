import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookTracker } from '@jupyterlab/notebook';
import { ISettingRegistry } from '@jupyterlab/settingregistry';
import { ITranslator } from '@jupyterlab/translation';

// Activation needs the settings and the targets at once.
/* eslint-disable jupyter/prefer-lazy-imports */
import { GesturesSettings } from './common/settings';
import { ICosmosGestures, type IServiceClient } from './common/tokens';
import { loadTranslations } from './common/translation';
import { NotebookTargets } from './notebook/targets';
/* eslint-enable jupyter/prefer-lazy-imports */

export const sharedPlugin: JupyterFrontEndPlugin<ICosmosGestures> = {
  id: 'jupyterlab-cosmos-gestures:plugin',
  description: "Provides the service's client, the settings and each notebook's target.",
  autoStart: true,
  provides: ICosmosGestures,
  optional: [INotebookTracker, ISettingRegistry, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    notebooks: INotebookTracker | null,
    registry: ISettingRegistry | null,
    translator: ITranslator | null
  ): ICosmosGestures => {
    const trans = loadTranslations(translator);
    const settings = new GesturesSettings();
    const targets = new NotebookTargets(settings);

    notebooks?.widgetAdded.connect((_, { context }) => targets.watch(context.model));
    settings.changed.connect(() => {
      notebooks?.forEach(({ context }) => targets.announce(context.model));
    });
    registry
      ?.load(sharedPlugin.id)
      .then(loaded => {
        settings.update(loaded.composite);
        loaded.changed.connect(() => settings.update(loaded.composite));
      })
      .catch((reason: unknown) => console.error('Cosmos Gestures has no settings.', reason));

    // The client's code is fetched by the first request.
    let service: IServiceClient | undefined;
    const client: IServiceClient = {
      request: async (route, request, signal) => {
        const { ServiceClient } = await import('./common/client');
        service ??= new ServiceClient(app.serviceManager.serverSettings, trans);
        return service.request(route, request, signal);
      }
    };
    return { client, settings, targets };
  }
};
