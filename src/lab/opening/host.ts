import type { ServiceManager } from '@jupyterlab/services';
import type { CommandRegistry } from '@lumino/commands';

import type { INotebookTargets } from '../common/tokens';
import type { ILinksHost } from '../models/linkshost';

export interface IOpeningHost extends ILinksHost {
  readonly targets: INotebookTargets;
  readonly commands: CommandRegistry;
  readonly serviceManager: ServiceManager.IManager;
}
