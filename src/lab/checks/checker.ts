import type { Cell } from '@jupyterlab/cells';
import { CodeMirrorEditor } from '@jupyterlab/codemirror';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { Debouncer } from '@lumino/polling';
import { Signal } from '@lumino/signaling';

import { mentionsCosmos } from '../../core/apis';
import type { ISourceCell } from '../../core/cells/model';
import { Rechecker } from '../../core/checks/check';
import { completeAt, type ICompletions } from '../../core/checks/complete';
import type { ICheckSettings, IFinding } from '../../core/rules/finding';
import { cellsOfPanel, editPanel, isEditable } from './cells';
import { CHECK_DELAY_MS } from './delay';
import { LINK_OPTION } from './directory';
import { findingsExtension, redraw, type IFindingSource } from './editor';
import type { ChecksHost } from './host';
import { optionHover } from './hover';

/** The rules that rest on what the service said a while ago. */
const DIRECTORY_RULES = ['unknown-link', 'unknown-container', 'no-analytical-store'];

/** Keeps the findings of one notebook in its editors. A cell's findings can depend on any other. */
export class NotebookChecker {
  constructor(
    readonly panel: NotebookPanel,
    private readonly _host: ChecksHost
  ) {
    if (panel.isDisposed) {
      return;
    }
    const { directory, gestures, settingsChanged } = _host;
    panel.context.model.contentChanged.connect(this._onContentChanged, this);
    panel.context.model.cells.changed.connect(this._schedule, this);
    panel.content.activeCellChanged.connect(this._schedule, this);
    gestures.targets.changed.connect(this._schedule, this);
    directory.changed.connect(this._schedule, this);
    settingsChanged.connect(this._schedule, this);
    panel.disposed.connect(() => {
      Signal.disconnectReceiver(this);
      this._debouncer.dispose();
    });
    this._update();
  }

  /** What can stand at an offset in the active cell. */
  async complete(offset: number): Promise<ICompletions | undefined> {
    const cells = cellsOfPanel(this.panel);
    const position = { cell: this.panel.content.activeCellIndex, offset };
    const line = cells[position.cell]?.source.slice(0, offset).split('\n').at(-1) ?? '';
    if (/linkedService|\.container/i.test(line)) {
      await this._host.directory.learn(codeOf(cells), true);
    }
    return completeAt(cells, position, this._settings(), this._rechecker.reader);
  }

  /** A cell's findings, and the way to fix them. */
  sourceFor(cell: Cell): IFindingSource {
    return {
      findings: () => this._findingsIn(cell),
      canFix: ({ edits }) => isEditable(this.panel, edits),
      fix: ({ edits }) => editPanel(this.panel, edits)
    };
  }

  private _settings(): ICheckSettings {
    const { gestures, disabledRules, directory } = this._host;
    return {
      target: gestures.targets.get(this.panel.context.model),
      runtime: gestures.targets.runtime(this.panel.context.model),
      disabledRules,
      links: directory.links
    };
  }

  /** The findings as of now. Outputs change a notebook too, and then they stay as they were. */
  private _check(): readonly IFinding[] {
    const [cells, settings] = [cellsOfPanel(this.panel), this._settings()];
    const settingsKey = JSON.stringify(settings);
    if (settingsKey !== this._settingsKey || editedCells(this._cells, cells)?.length !== 0) {
      [this._cells, this._settingsKey] = [cells, settingsKey];
      this._findings = this._rechecker.check(cells, settings);
    }
    return this._findings;
  }

  private _findingsIn(cell: Cell): IFinding[] {
    const index = this.panel.isDisposed ? -1 : this.panel.content.widgets.indexOf(cell);
    return index < 0 ? [] : this._check().filter(finding => finding.cell === index);
  }

  private _update(): void {
    const findings = this._check();
    const [cells, earlier] = [this._cells, this._updated];
    if (cells === earlier?.cells && findings === earlier.findings) {
      return;
    }
    this._updated = { cells, findings };
    const { directory } = this._host;
    const edited = earlier && editedCells(earlier.cells, cells);

    // Before blaming a name for long, make sure that it has not come to exist meanwhile.
    const isInDoubt = findings.some(({ rule }) => DIRECTORY_RULES.includes(rule));
    const needsTheSame = edited?.every(index =>
      directory.needsTheSame(codeIn(earlier?.cells[index]), codeIn(cells[index]))
    );
    if (isInDoubt || !needsTheSame) {
      const code = codeOf(cells);
      if (LINK_OPTION.test(code)) {
        void directory.learn(code, isInDoubt);
      }
    }

    const byCell = new Map<number, IFinding[]>();
    findings.forEach(found => byCell.set(found.cell, [...(byCell.get(found.cell) ?? []), found]));
    const affected = edited
      ? new Set([...edited, ...byCell.keys(), ...earlier.findings.map(({ cell }) => cell)])
      : cells.keys();
    for (const index of affected) {
      this._show(index, byCell.get(index) ?? []);
    }
  }

  private _show(index: number, findings: readonly IFinding[]): void {
    const cell = this.panel.content.widgets[index];
    if (!cell) {
      return;
    }
    const { editor, model } = cell;
    const isConcerned =
      findings.length > 0 ||
      (model.type === 'code' && mentionsCosmos(this._cells[index]?.source ?? ''));
    if (editor instanceof CodeMirrorEditor) {
      const shown = JSON.stringify(findings);
      if (isConcerned) {
        this._equip(cell, editor);
      }
      if (this._shown.has(editor) && this._shown.get(editor) !== shown) {
        this._shown.set(editor, shown);
        redraw(editor.editor);
      }
    } else if (isConcerned && !this._awaited.has(cell)) {
      // A cell that has never been in view has no editor yet.
      this._awaited.add(cell);
      void cell.ready.then(() => this._schedule());
    }
  }

  private _equip(cell: Cell, editor: CodeMirrorEditor): void {
    if (this._shown.has(editor)) {
      return;
    }
    this._shown.set(editor, '');
    editor.injectExtension([
      findingsExtension(this.sourceFor(cell)),
      optionHover(this._host.trans)
    ]);
  }

  /** After anything but an edit, every cell is looked at again. */
  private readonly _schedule = (): void => {
    this._updated = undefined;
    this._onContentChanged();
  };

  /** A running cell's outputs come here too, and must lead to no request. */
  private readonly _onContentChanged = (): void => {
    void this._debouncer.invoke().catch(() => undefined);
  };

  /** What the editors and the directory were last brought up to. */
  private _updated?: { cells: readonly ISourceCell[]; findings: readonly IFinding[] };
  private _cells: readonly ISourceCell[] = [];
  private _settingsKey = '';
  private _findings: readonly IFinding[] = [];
  private readonly _rechecker = new Rechecker();
  private readonly _awaited = new WeakSet<Cell>();
  /** The findings that each equipped editor was last told to show. */
  private readonly _shown = new WeakMap<CodeMirrorEditor, string>();
  private readonly _debouncer = new Debouncer(() => this._update(), CHECK_DELAY_MS);
}

/** The indexes of the cells that differ, or nothing if their number does. */
function editedCells(
  before: readonly ISourceCell[],
  after: readonly ISourceCell[]
): number[] | undefined {
  if (before.length !== after.length) {
    return undefined;
  }
  const edited: number[] = [];
  after.forEach((cell, index) => cell !== before[index] && edited.push(index));
  return edited;
}

function codeIn(cell: ISourceCell | undefined): string {
  return cell?.language ? cell.source : '';
}

function codeOf(cells: readonly ISourceCell[]): string {
  return cells.map(codeIn).join('\n');
}
