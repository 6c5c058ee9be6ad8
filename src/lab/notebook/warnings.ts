// Warnings go to standard error, where scripts and `%%capture` expect them. JupyterLab paints all of
// that red, so its renderer is wrapped to mark the outputs that hold only warnings.
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';

import { isOnlyWarnings } from '../../core/common/warnings';

const STDERR = 'application/vnd.jupyter.stderr';

export const warningsPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:warnings',
  description: "Gives a cell's warnings the colour of warnings, in place of that of errors.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate: (_: JupyterFrontEnd, renderers: IRenderMimeRegistry): void => {
    const factory = renderers.getFactory(STDERR);
    if (!factory) {
      return;
    }
    const createRenderer: typeof factory.createRenderer = options => {
      const renderer = factory.createRenderer(options);
      const render = renderer.renderModel.bind(renderer);
      renderer.renderModel = model => {
        const text = [model.data[STDERR]].flat().filter(part => typeof part === 'string');
        renderer.toggleClass('jp-CosmosWarnings', isOnlyWarnings(text.join('')));
        return render(model);
      };
      return renderer;
    };
    renderers.addFactory(
      { safe: factory.safe, mimeTypes: [STDERR], createRenderer },
      renderers.getRank(STDERR)
    );
  }
};
