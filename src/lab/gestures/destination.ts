import type { JupyterFrontEnd } from '@jupyterlab/application';
import { NotebookPanel, type INotebookTracker } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';

import { KERNEL_NAMES } from '../../core/contract/kernelnames';
import type { HostLanguage, Language, TargetId } from '../../core/targets';
import { hasDocumentTabs } from '../common/shell';
import type { INotebookTargets } from '../common/tokens';
import { notebookLanguage } from '../notebook/language';

/** The notebook that a gesture writes into: the one last used, or else a new one. */
export class Destination {
  /** @param folder The file browser's, where a new notebook goes. */
  constructor(
    app: JupyterFrontEnd,
    notebooks: INotebookTracker,
    targets: INotebookTargets,
    folder = ''
  ) {
    this._app = app;
    this._folder = folder;
    // A notebook that was restored but never focused is not the tracker's current one.
    this.panel = notebooks.currentWidget ?? notebooks.find(() => true);
    this.target = targets.get(this.panel?.model);
  }

  /** Absent if no notebook is open. */
  readonly panel: NotebookPanel | undefined;
  readonly target: TargetId;

  /** The notebook's language. A new notebook is in Scala if its first cell is. */
  languageFor(cell: Language): HostLanguage {
    if (this.panel) {
      return notebookLanguage(this.panel);
    }
    const kernels = this._app.serviceManager.kernelspecs.specs?.kernelspecs;
    return cell === 'scala' && kernels?.[KERNEL_NAMES.scala] ? 'scala' : 'python';
  }

  /** Bring the notebook to the front, making it first if need be. */
  async open(cell: Language): Promise<NotebookPanel> {
    const panel: unknown = this.panel?.isDisposed === false ? this.panel : await this._create(cell);
    if (!(panel instanceof NotebookPanel)) {
      throw new Error('JupyterLab could not make a notebook.');
    }
    this._app.shell.activateById(panel.id);
    await panel.revealed;
    return panel;
  }

  /** Take the user to the notebook, once it has its new cells. */
  async show(panel: NotebookPanel): Promise<void> {
    if (panel.isAttached) {
      panel.activate();
      return;
    }
    // Jupyter Notebook opens it in a new browser tab, which reads the file and finds the kernel.
    await panel.sessionContext.ready;
    await panel.context.save();
    await this._app.commands.execute('docmanager:open', { path: panel.context.path });
  }

  private async _create(cell: Language): Promise<unknown> {
    const { commands, shell } = this._app;
    const kernelName = KERNEL_NAMES[this.languageFor(cell)];
    if (hasDocumentTabs(shell)) {
      return commands.execute('notebook:create-new', { kernelName });
    }
    const { path } = (await commands.execute('docmanager:new-untitled', {
      type: 'notebook',
      path: this._folder
    })) as Contents.IModel;
    // `_noref` keeps the notebook on this page, unseen, while its cells are added.
    const options = { ref: '_noref' };
    return commands.execute('docmanager:open', { path, kernel: { name: kernelName }, options });
  }

  private readonly _app: JupyterFrontEnd;
  private readonly _folder: string;
}
