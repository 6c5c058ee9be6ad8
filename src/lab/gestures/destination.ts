import type { JupyterFrontEnd } from '@jupyterlab/application';
import { NotebookPanel, type INotebookTracker } from '@jupyterlab/notebook';

import { KERNEL_NAMES } from '../../core/contract/kernelnames';
import type { HostLanguage, Language, TargetId } from '../../core/targets';
import type { INotebookTargets } from '../common/tokens';
import { notebookLanguage } from '../notebook/language';

/** The notebook that a gesture writes into: the one last used, or else a new one. */
export class Destination {
  constructor(app: JupyterFrontEnd, notebooks: INotebookTracker, targets: INotebookTargets) {
    this._app = app;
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

  private _create(cell: Language): Promise<unknown> {
    const kernelName = KERNEL_NAMES[this.languageFor(cell)];
    return this._app.commands.execute('notebook:create-new', { kernelName });
  }

  private readonly _app: JupyterFrontEnd;
}
