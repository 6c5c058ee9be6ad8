import { ReactWidget } from '@jupyterlab/ui-components';
import type { Message } from '@lumino/messaging';
import type * as React from 'react';

/** A widget whose code is fetched when it is first shown, not when JupyterLab starts. */
export class LazyWidget extends ReactWidget {
  constructor(load: () => Promise<React.JSX.Element>) {
    super();
    this._load = load;
  }

  protected render(): React.JSX.Element | null {
    return this._content;
  }

  protected override onAfterShow(message: Message): void {
    super.onAfterShow(message);
    this._load().then(content => {
      this._content = content;
      this.update();
    }, console.error);
  }

  private _content: React.JSX.Element | null = null;
  private readonly _load: () => Promise<React.JSX.Element>;
}
