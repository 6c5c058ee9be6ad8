import type { IRenderMime } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import { ReactWidget } from '@jupyterlab/ui-components';
import * as React from 'react';

import { STREAM_MIME_TYPE } from '../../core/contract/kernelnames';
import type { StreamsModel } from './model';

/** The output of a cell that started a stream. */
export class StreamOutput extends ReactWidget implements IRenderMime.IRenderer {
  constructor(model: StreamsModel, trans: TranslationBundle) {
    super();
    this._model = model;
    this._trans = trans;
    this.addClass('jp-CosmosStreamOutput');
  }

  async renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
    const { OutputStream } = await import('./live');
    this._content = (
      <OutputStream data={data[STREAM_MIME_TYPE]} model={this._model} trans={this._trans} />
    );
    this.update();
  }

  protected render(): React.JSX.Element | null {
    return this._content;
  }

  private _content: React.JSX.Element | null = null;
  private readonly _model: StreamsModel;
  private readonly _trans: TranslationBundle;
}
