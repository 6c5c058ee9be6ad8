import type { NotebookPanel } from '@jupyterlab/notebook';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Signal, type ISignal } from '@lumino/signaling';

import type { ICosmosGestures } from '../common/tokens';
import type { NotebookChecker } from './checker';
import { LinkDirectory } from './directory';

/** What the checkers of all notebooks share. It loads no parser until one is asked for. */
export class ChecksHost {
  constructor(
    readonly gestures: ICosmosGestures,
    readonly trans: TranslationBundle
  ) {
    this.directory = new LinkDirectory(gestures.client);
  }

  readonly directory: LinkDirectory;

  get settingsChanged(): ISignal<this, void> {
    return this._settingsChanged;
  }

  get disabledRules(): readonly string[] {
    return this._disabledRules;
  }

  updateSettings({ disabledRules }: ISettingRegistry.ISettings['composite']): void {
    this._disabledRules = Array.isArray(disabledRules) ? disabledRules.map(String) : [];
    this._settingsChanged.emit();
  }

  checkerFor(panel: NotebookPanel): Promise<NotebookChecker> {
    const checker =
      this._checkers.get(panel) ??
      import('./checker').then(({ NotebookChecker }) => new NotebookChecker(panel, this));
    this._checkers.set(panel, checker);
    return checker;
  }

  private _disabledRules: readonly string[] = [];
  private readonly _checkers = new WeakMap<NotebookPanel, Promise<NotebookChecker>>();
  private readonly _settingsChanged = new Signal<this, void>(this);
}
