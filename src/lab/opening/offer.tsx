// The bar above a notebook that was written for somewhere else.
import type { NotebookPanel } from '@jupyterlab/notebook';
import { ReactWidget } from '@jupyterlab/ui-components';
import { BoxPanel } from '@lumino/widgets';
import * as React from 'react';

import { platformOf } from '../../core/notebooks/metadata';
import { TARGETS } from '../../core/targets';
import { lookupIn } from '../checks/cells';
import { Button } from '../components/button';
import { Notice } from '../components/notice';
import { isOurKernel } from '../notebook/language';
import type { IOpeningHost } from './host';

const OUR_FORMATS = /\bcosmos\.ol[at]p\b|\bCosmosCatalog\b/;
const OWN_SET_UP = /\bcosmos_gestures\b/;

/** Call it as soon as the notebook is read, which is before JupyterLab looks for its kernel. */
export function offerIfForeign(panel: NotebookPanel, host: IOpeningHost, accept: () => void): void {
  const { context, sessionContext, contentHeader } = panel;
  const { trans, targets, serviceManager } = host;
  const { defaultKernelName, sharedModel } = context.model;
  const platform = platformOf(lookupIn(sharedModel));
  const has = (pattern: RegExp): boolean =>
    sharedModel.cells.some(cell => cell.cell_type === 'code' && pattern.test(cell.getSource()));
  const lacksFormats = (): boolean =>
    TARGETS[targets.get(context.model)].isLocal && has(OUR_FORMATS) && !has(OWN_SET_UP);
  if (panel.isDisposed || isOurKernel(defaultKernelName) || !(platform ?? lacksFormats())) {
    return;
  }
  if (platform && !serviceManager.kernelspecs.specs?.kernelspecs[defaultKernelName]) {
    // Or JupyterLab would ask for a kernel first, in a dialog.
    sessionContext.kernelPreference = { ...sessionContext.kernelPreference, shouldStart: false };
  }

  const close = (): void => {
    bar.dispose();
    panel.fit();
  };
  const bar = ReactWidget.create(
    <Notice kind="info">
      <span>
        {platform
          ? trans.__('This notebook was written for %1.', platform)
          : trans.__('This notebook uses Cosmos DB formats, which its kernel lacks.')}
      </span>
      <Button primary onClick={accept}>
        {trans.__('Run on this machine')}
      </Button>
      <Button onClick={close}>{trans.__('Not now')}</Button>
    </Notice>
  );
  bar.addClass('jp-CosmosOffer');
  BoxPanel.setStretch(bar, 0);
  contentHeader.addWidget(bar);
  sessionContext.kernelChanged.connect((_, { newValue }) => {
    if (newValue && isOurKernel(newValue.name)) {
      close();
    }
  }, bar);
}
