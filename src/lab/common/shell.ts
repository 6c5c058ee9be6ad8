// JupyterLab has a tab for each document. Jupyter Notebook has a page for each, whose main area
// takes nothing else.
import { LabShell, type JupyterFrontEnd } from '@jupyterlab/application';
import type { TranslationBundle } from '@jupyterlab/translation';
import { TabPanelSvg } from '@jupyterlab/ui-components';
import { TabPanel, type Widget } from '@lumino/widgets';

import { cosmosIcon } from './icons';

const SIDE_TABS_ID = 'cosmos-gestures-tabs';

export function hasDocumentTabs(shell: JupyterFrontEnd.IShell): boolean {
  return shell instanceof LabShell;
}

/** Bring a widget's tab to the front, adding it first if need be. */
export function showTab(
  shell: JupyterFrontEnd.IShell,
  widget: Widget,
  trans: TranslationBundle,
  options?: { type: string }
): void {
  if (hasDocumentTabs(shell)) {
    if (widget.parent) {
      shell.activateById(widget.id);
    } else {
      shell.add(widget, 'main', options);
    }
    return;
  }
  // The page with the file browser has tabs of its own.
  const tabs =
    shell.currentWidget instanceof TabPanel ? shell.currentWidget : sideTabs(shell, trans);
  if (!widget.parent) {
    tabs.addWidget(widget);
  }
  tabs.currentWidget = widget;
  reveal(shell, tabs);
  widget.activate();
}

/** Show and activate a widget. Some releases of Jupyter Notebook would close an open side bar. */
export function reveal(shell: JupyterFrontEnd.IShell, widget: Widget): void {
  if (widget.isVisible) {
    widget.activate();
  } else {
    shell.activateById(widget.id);
  }
}

/** Our tabs in the right side bar, which are there as long as one is open. */
function sideTabs(shell: JupyterFrontEnd.IShell, trans: TranslationBundle): TabPanel {
  const existing = [...shell.widgets('right')].find(({ id }) => id === SIDE_TABS_ID);
  if (existing instanceof TabPanel) {
    return existing;
  }
  const tabs = new TabPanelSvg({ tabsMovable: true });
  tabs.id = SIDE_TABS_ID;
  tabs.addClass('jp-CosmosSideTabs');
  tabs.title.icon = cosmosIcon;
  tabs.title.caption = trans.__('Cosmos DB Previews');
  tabs.stackedPanel.widgetRemoved.connect(() => {
    if (tabs.widgets.length === 0) {
      (shell as { collapseRight?(): void }).collapseRight?.();
    }
  });
  shell.add(tabs, 'right');
  return tabs;
}
