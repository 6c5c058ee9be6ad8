import type { IRenderMime } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import { ReactWidget } from '@jupyterlab/ui-components';
import * as React from 'react';

import type { DisplayModel } from './model';

/** JupyterLab keeps one renderer through an output's updates, and so the user's choices stay. */
export class TableRenderer extends ReactWidget implements IRenderMime.IRenderer {
  constructor(trans: TranslationBundle) {
    super();
    this._trans = trans;
    this.addClass('jp-CosmosDisplay');
  }

  async renderModel(output: IRenderMime.IMimeModel): Promise<void> {
    const [{ DisplayModel }, { Display }] = await Promise.all([
      import('./model'),
      import('./view')
    ]);
    if (this.isDisposed) {
      return;
    }
    this._model ??= new DisplayModel();
    this._model.read(output);
    this._content ??= <Display model={this._model} trans={this._trans} />;
    this.update();
  }

  protected render(): React.JSX.Element | null {
    return this._content;
  }

  private _model?: DisplayModel;
  private _content: React.JSX.Element | null = null;
  private readonly _trans: TranslationBundle;
}
