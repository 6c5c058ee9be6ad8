import type { IStateDB } from '@jupyterlab/statedb';
import { ReactWidget } from '@jupyterlab/ui-components';
import type { Message } from '@lumino/messaging';
import * as React from 'react';

import { containerIcon } from '../common/icons';
import { PreviewModel } from './model';
import { RecentQueries } from './recentqueries';
import { Preview, type IPreviewProps } from './view';

/** A container's preview, as the content of a main-area tab. */
export class PreviewWidget extends ReactWidget {
  constructor(options: PreviewWidget.IOptions) {
    super();
    const { address, stores, commands, editors, trans } = options;
    this.model = new PreviewModel(options);
    const recent = new RecentQueries(address, options.state);
    this._props = { model: this.model, recent, stores, commands, editors, trans };
    this._restored = options.restored;
    this.title.icon = containerIcon;
    this.title.label = address.container;
    this.title.caption = trans.__('Preview of %1 in %2', address.container, address.link);
    this.addClass('jp-CosmosPreview');
  }

  readonly model: PreviewModel;

  override dispose(): void {
    this.model.close();
    super.dispose();
  }

  protected render(): React.JSX.Element {
    return <Preview {...this._props} />;
  }

  protected override onAfterAttach(message: Message): void {
    super.onAfterAttach(message);
    this._start();
  }

  protected override onAfterShow(message: Message): void {
    super.onAfterShow(message);
    this._start();
  }

  /** A tab that a reload brings back costs no RU until it is looked at. */
  private _start(): void {
    void this._restored.then(() => {
      if (this.isVisible && !this.model.results) {
        void this.model.run();
      }
    });
  }

  private readonly _props: IPreviewProps;
  private readonly _restored: Promise<void>;
}

export namespace PreviewWidget {
  export interface IOptions extends PreviewModel.IOptions, Omit<IPreviewProps, 'model' | 'recent'> {
    readonly state: IStateDB | null;
    /** Resolves once the layout is back. Until then, every tab is in front for a moment. */
    readonly restored: Promise<void>;
  }
}
