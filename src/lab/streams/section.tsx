import type { TranslationBundle } from '@jupyterlab/translation';
import type { Message } from '@lumino/messaging';
import * as React from 'react';

import { LazyWidget } from '../components/lazywidget';
import type { StreamsModel } from './model';

/** The panel's list of running streams, which follows them only while it is in view. */
export class StreamsSection extends LazyWidget {
  constructor(model: StreamsModel, trans: TranslationBundle) {
    super(async () => {
      const { StreamList } = await import('./list');
      return <StreamList model={model} trans={trans} />;
    });
    this._model = model;
    this.title.label = trans.__('Running streams');
    this.addClass('jp-CosmosStreams');
  }

  protected override onAfterShow(message: Message): void {
    super.onAfterShow(message);
    this._unwatch ??= this._model.watch();
  }

  protected override onBeforeHide(message: Message): void {
    this._unwatch?.();
    this._unwatch = undefined;
    super.onBeforeHide(message);
  }

  private _unwatch?: () => void;
  private readonly _model: StreamsModel;
}
