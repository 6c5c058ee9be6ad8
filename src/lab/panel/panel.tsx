import type { ITranslator, TranslationBundle } from '@jupyterlab/translation';
import { CommandToolbarButton, PanelWithToolbar, SidePanel } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import type { Message } from '@lumino/messaging';
import { AccordionPanel } from '@lumino/widgets';
import * as React from 'react';

import { CommandIDs } from '../common/commandids';
import { LazyWidget } from '../components/lazywidget';
import type { LinksModel } from '../models/links';
import type { StoresModel } from '../models/stores';
import type { StreamsModel } from '../streams/model';
import { StreamsSection } from '../streams/section';

/** The side panel: linked services above, running streams below. */
export class CosmosPanel extends SidePanel {
  constructor(options: CosmosPanel.IOptions) {
    super({ translator: options.translator });
    const { links, stores, streams, commands, trans } = options;
    this._options = options;
    this.addClass('jp-CosmosPanel');
    this.content.node.setAttribute('aria-label', trans.__('Cosmos DB'));

    const section = new PanelWithToolbar();
    section.title.label = trans.__('Linked services');
    for (const id of [CommandIDs.addLink, CommandIDs.importLinks, CommandIDs.refresh]) {
      section.toolbar.addItem(id, new CommandToolbarButton({ commands, id, label: '' }));
    }
    const tree = new LazyWidget(async () => {
      const { LinksTree } = await import('./tree');
      return <LinksTree model={links} stores={stores} commands={commands} trans={trans} />;
    });
    tree.addClass('jp-CosmosLinks');
    section.addWidget(tree);

    this.addWidget(section);
    this.addWidget(new StreamsSection(streams, trans));
    if (this.content instanceof AccordionPanel) {
      this.content.setRelativeSizes([3, 1]);
    }
  }

  /** The service is started by the first look at the panel, not by JupyterLab's start. */
  protected override onAfterShow(message: Message): void {
    super.onAfterShow(message);
    const { links, stores, restored } = this._options;
    this._unwatchStores ??= stores.watch();
    void restored.then(() => (links.links ? undefined : links.refresh()));
  }

  protected override onBeforeHide(message: Message): void {
    this._unwatchStores?.();
    this._unwatchStores = undefined;
    super.onBeforeHide(message);
  }

  protected override onActivateRequest(): void {
    this.node.querySelector<HTMLElement>('[role="tree"]')?.focus();
  }

  private _unwatchStores?: () => void;
  private readonly _options: CosmosPanel.IOptions;
}

export namespace CosmosPanel {
  export interface IOptions {
    readonly links: LinksModel;
    /** Resolves once `links` has its saved state. */
    readonly restored: Promise<unknown>;
    readonly stores: StoresModel;
    readonly streams: StreamsModel;
    readonly commands: CommandRegistry;
    readonly translator?: ITranslator;
    readonly trans: TranslationBundle;
  }
}
