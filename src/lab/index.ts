import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

import { checksPlugin } from './checks/plugin';
import { displayPlugin } from './display/plugin';
import { gesturesPlugin } from './gestures/plugin';
import { linksPlugin } from './links/plugin';
import { highlightingPlugin } from './notebook/highlighting';
import { toolbarPlugin } from './notebook/toolbar';
import { warningsPlugin } from './notebook/warnings';
import { openingPlugin } from './opening/plugin';
import { panelPlugin } from './panel/plugin';
import { sharedPlugin } from './plugin';
import { previewPlugin } from './preview/plugin';
import { storesPlugin } from './stores/plugin';
import { streamsPlugin } from './streams/plugin';

const plugins: JupyterFrontEndPlugin<unknown>[] = [
  sharedPlugin,
  panelPlugin,
  linksPlugin,
  previewPlugin,
  gesturesPlugin,
  checksPlugin,
  openingPlugin,
  storesPlugin,
  streamsPlugin,
  displayPlugin,
  toolbarPlugin,
  highlightingPlugin,
  warningsPlugin
];

export default plugins;
