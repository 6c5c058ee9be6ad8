import type { INotebookModel } from '@jupyterlab/notebook';
import { Signal, type ISignal } from '@lumino/signaling';

import { isTargetId, type TargetId } from '../../core/targets';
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

  set(notebook: INotebookModel, target: TargetId): void {
    const earlier = readStored(notebook.getMetadata(METADATA_KEY));
    notebook.setMetadata(METADATA_KEY, versioned({ ...earlier, target }));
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
