import type { INotebookModel } from '@jupyterlab/notebook';
import { Signal, type ISignal } from '@lumino/signaling';

import { TARGETS, isTargetId, storedRuntime, type TargetId } from '../../core/targets';
import { METADATA_KEY, readStored, versioned } from '../common/stored';
import type { IGesturesSettings, INotebookTargets } from '../common/tokens';

export class NotebookTargets implements INotebookTargets {
  constructor(settings: IGesturesSettings) {
    this._settings = settings;
  }

  get changed(): ISignal<this, INotebookModel> {
    return this._changed;
  }

  get(notebook: INotebookModel | null | undefined): TargetId {
    const { target } = readStored(notebook?.getMetadata(METADATA_KEY));
    return isTargetId(target) ? target : this._settings.defaultTarget;
  }

  runtime(notebook: INotebookModel | null | undefined, target = this.get(notebook)): string {
    const stored = readStored(notebook?.getMetadata(METADATA_KEY));
    const own = stored.target === target ? storedRuntime(target, stored.runtime) : undefined;
    return own ?? this._settings.runtimeFor(target);
  }

  set(notebook: INotebookModel, target: TargetId, runtime = this.runtime(notebook, target)): void {
    const earlier = readStored(notebook.getMetadata(METADATA_KEY));
    const others = Object.entries(earlier).filter(([name]) => name !== 'runtime');
    const hasChoice = TARGETS[target].runtimes.length > 1;
    const entries = { ...Object.fromEntries(others), target, ...(hasChoice && { runtime }) };
    notebook.setMetadata(METADATA_KEY, versioned(entries));
  }

  /** Follow a notebook's metadata, which loading, a collaborator or the user can change too. */
  watch(notebook: INotebookModel): void {
    notebook.metadataChanged.connect(this._onMetadataChanged, this);
  }

  /** Tell listeners to look at a notebook's target again. */
  announce(notebook: INotebookModel): void {
    this._changed.emit(notebook);
  }

  private readonly _onMetadataChanged = (notebook: INotebookModel, change: { key: string }) => {
    if (change.key === METADATA_KEY) {
      this.announce(notebook);
    }
  };

  private readonly _settings: IGesturesSettings;
  private readonly _changed = new Signal<this, INotebookModel>(this);
}
