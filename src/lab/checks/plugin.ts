import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { ICompletionProviderManager } from '@jupyterlab/completer';
import { INotebookTracker, NotebookPanel } from '@jupyterlab/notebook';
import { ISettingRegistry } from '@jupyterlab/settingregistry';
import { ITranslator } from '@jupyterlab/translation';
import { Debouncer } from '@lumino/polling';

// It tells whether the rest is worth loading.
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { mentionsCosmos } from '../../core/apis';
import { CommandIDs } from '../common/commandids';
import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { ILinksModel } from '../models/tokens';
import { ChecksHost } from './host';

const WATCH_DELAY_MS = 300;
/** Above the kernel's and the editor's own providers. */
const COMPLETER_RANK = 600;
/** The first Cosmos DB code of a notebook may be what is about to be completed. */
const START_OF_FORMAT = /(\bformat\(\s*["']|\busing\s+)(c|["']|$)|["']spark\.(cos|syn)/i;
const NO_ARGUMENTS = { args: { type: 'object', properties: {} } };

export const checksPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:checks',
  description: 'Checks and completes Cosmos DB options, and converts notebooks between targets.',
  autoStart: true,
  requires: [ICosmosGestures, INotebookTracker],
  optional: [
    ILinksModel,
    ICompletionProviderManager,
    ISettingRegistry,
    ICommandPalette,
    ITranslator
  ],
  activate: (
    app: JupyterFrontEnd,
    gestures: ICosmosGestures,
    notebooks: INotebookTracker,
    links: ILinksModel | null,
    completer: ICompletionProviderManager | null,
    registry: ISettingRegistry | null,
    palette: ICommandPalette | null,
    translator: ITranslator | null
  ): void => {
    const trans = loadTranslations(translator);
    const host = new ChecksHost(gestures, trans);
    links?.changed.connect(() => host.directory.doubt());
    registry
      ?.load(checksPlugin.id)
      .then(settings => {
        host.updateSettings(settings.composite);
        settings.changed.connect(() => host.updateSettings(settings.composite));
      })
      .catch((reason: unknown) => console.error('The Cosmos DB checks have no settings.', reason));

    notebooks.forEach(panel => checkOnceNeeded(panel, host));
    notebooks.widgetAdded.connect((_, panel) => checkOnceNeeded(panel, host));

    completer?.registerProvider({
      identifier: 'CompletionProvider:cosmos-gestures',
      rank: COMPLETER_RANK,
      isApplicable: ({ widget, editor }) =>
        Promise.resolve(
          widget instanceof NotebookPanel &&
            (hasCosmosCode(widget) ||
              START_OF_FORMAT.test(editor?.getLine(editor.getCursorPosition().line) ?? ''))
        ),
      fetch: async (request, { widget }) => {
        const { complete } = await import('./completion');
        return complete(
          request,
          widget instanceof NotebookPanel ? await host.checkerFor(widget) : undefined
        );
      }
    });

    addCommands(app, notebooks, host);
    for (const command of [CommandIDs.convertNotebook, CommandIDs.showFindings]) {
      palette?.addItem({ command, category: trans.__('Cosmos DB') });
    }
  }
};

function hasCosmosCode({ context }: NotebookPanel): boolean {
  return context.model.sharedModel.cells.some(
    cell => cell.cell_type === 'code' && mentionsCosmos(cell.getSource())
  );
}

/** Until a notebook mentions Cosmos DB, it costs one search of its text after each pause. */
function checkOnceNeeded(panel: NotebookPanel, host: ChecksHost): void {
  const { context } = panel;
  const search = new Debouncer(async () => {
    if (hasCosmosCode(panel)) {
      context.model.contentChanged.disconnect(onChange);
      await host.checkerFor(panel);
    }
  }, WATCH_DELAY_MS);
  const onChange = (): void => void search.invoke().catch(() => undefined);
  context.model.contentChanged.connect(onChange);
  void context.ready.then(onChange);
  panel.disposed.connect(() => search.dispose());
}

function addCommands(
  { commands }: JupyterFrontEnd,
  notebooks: INotebookTracker,
  host: ChecksHost
): void {
  const { trans } = host;
  commands.addCommand(CommandIDs.convertNotebook, {
    label: trans.__('Convert Notebook to Another Target…'),
    isEnabled: () => notebooks.currentWidget?.context.model.readOnly === false,
    describedBy: NO_ARGUMENTS,
    execute: async () => {
      const panel = notebooks.currentWidget;
      const { showConvertDialog } = await import('./convertform');
      if (panel) {
        await showConvertDialog(panel, host);
      }
    }
  });

  commands.addCommand(CommandIDs.showFindings, {
    label: trans.__('Show Cosmos DB Findings in Cell'),
    isEnabled: () => notebooks.activeCell?.model.type === 'code',
    describedBy: NO_ARGUMENTS,
    execute: async () => {
      const { currentWidget: panel, activeCell: cell } = notebooks;
      if (panel && cell) {
        const { showFindingsDialog } = await import('./findingsform');
        await showFindingsDialog((await host.checkerFor(panel)).sourceFor(cell), trans);
      }
    }
  });
}
