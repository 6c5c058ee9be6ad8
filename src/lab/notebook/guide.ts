// Shift+Enter goes on to the cell below. From a set-up cell that stands elsewhere, it is led to the
// cell that needs it instead, past the user's cells in between.
import type { Cell } from '@jupyterlab/cells';
import type { Notebook } from '@jupyterlab/notebook';
import type { CommandRegistry } from '@lumino/commands';
import { Signal } from '@lumino/signaling';

/** Shift+Enter, the toolbar's button and the Run menu all end in this command. */
const RUN_AND_ADVANCE = 'notebook:run-cell-and-select-next';

const guides = new WeakMap<Notebook, Guide>();

export function activateCell(notebook: Notebook, index: number): void {
  notebook.deselectAll();
  notebook.activeCellIndex = index;
  notebook.mode = 'command';
  notebook.scrollToItem(index).then(
    // A new cell cannot take the focus until it is drawn, and without the focus its keys are dead.
    () => notebook.node.contains(document.activeElement) && notebook.activate(),
    () => undefined
  );
}

/** Lead Shift+Enter through some cells, the active one first, until the user goes another way. */
export function guideThrough(
  notebook: Notebook,
  indexes: readonly number[],
  commands: CommandRegistry
): void {
  const earlier = guides.get(notebook);
  const cells = indexes.flatMap(index => notebook.widgets[index] ?? []);
  // The cells of earlier gestures that wait for the same set-up keep their turn.
  const stops = [...new Set([...(earlier?.stops ?? []), ...cells])];
  earlier?.end();
  if (stops.length > 1) {
    guides.set(notebook, new Guide(notebook, stops, commands));
  }
}

/** The cell that a new one follows: the last that waits for the active cell, or else that one. */
export function anchorIndex(notebook: Notebook): number {
  const last = guides.get(notebook)?.stops.at(-1);
  return last ? notebook.widgets.indexOf(last) : notebook.activeCellIndex;
}

class Guide {
  constructor(
    private readonly _notebook: Notebook,
    private _stops: readonly Cell[],
    private readonly _commands: CommandRegistry
  ) {
    _commands.commandExecuted.connect(this._onCommand, this);
    _notebook.activeCellChanged.connect(this._onActiveCellChanged, this);
    _notebook.disposed.connect(this.end, this);
  }

  /** The cells that have yet to run. There are none unless the first is the active cell. */
  get stops(): readonly Cell[] {
    const { activeCell, widgets } = this._notebook;
    return this._stops[0] === activeCell ? this._stops.filter(cell => widgets.includes(cell)) : [];
  }

  readonly end = (): void => {
    this._stops = [];
    Signal.disconnectReceiver(this);
  };

  private readonly _onActiveCellChanged = (): void => {
    // If a command has moved it, that is announced only afterwards.
    queueMicrotask(() => this.stops.length < 2 && this.end());
  };

  private readonly _onCommand = (
    _: unknown,
    { id, result }: CommandRegistry.ICommandExecutedArgs
  ): void => {
    const notebook = this._notebook;
    const [ran, ...rest] = this._stops.filter(cell => notebook.widgets.includes(cell));
    const [next] = rest;
    if (id !== RUN_AND_ADVANCE || !next || ran !== notebook.widgets[notebook.activeCellIndex - 1]) {
      return;
    }
    this._stops = rest;
    if (ran && next !== notebook.activeCell) {
      activateCell(notebook, notebook.widgets.indexOf(next));
      const returnIfFailed = (hasSucceeded: unknown): void => {
        // The error would be out of sight.
        if (hasSucceeded === false && notebook.activeCell === next && !ran.isDisposed) {
          const indexes = [ran, ...rest].map(cell => notebook.widgets.indexOf(cell));
          activateCell(notebook, notebook.widgets.indexOf(ran));
          guideThrough(notebook, indexes, this._commands);
        }
      };
      result.then(returnIfFailed, () => undefined);
    }
  };
}
