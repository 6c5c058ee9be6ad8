// A query language as a CodeMirror editor.
import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  insertCompletionText,
  moveCompletionSelection,
  selectedCompletion,
  type Completion,
  type CompletionSource
} from '@codemirror/autocomplete';
import { history, historyKeymap, insertNewline, standardKeymap } from '@codemirror/commands';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Decoration, EditorView, keymap, placeholder, tooltips } from '@codemirror/view';

import type {
  IQueryCompletion,
  IQueryFix,
  IQueryLanguage,
  IQueryProblem
} from '../../core/query/language';
import type { PathTree } from '../../core/query/pathtree';

/** Among equal matches, what is the container's own comes first. */
const BOOSTS = { value: 30, path: 20, keyword: 10, function: 0 };

export class QueryEditor {
  constructor(private readonly _options: QueryEditor.IOptions) {
    const { host, language, query, label, description, onChange } = _options;
    this._view = new EditorView({
      parent: host,
      doc: query,
      extensions: [
        history(),
        placeholder(_options.placeholder),
        EditorView.lineWrapping,
        // A tab cuts off whatever reaches outside it.
        tooltips({
          tooltipSpace: () => (host.closest('.lm-Widget') ?? document.body).getBoundingClientRect()
        }),
        EditorView.contentAttributes.of({
          'aria-label': label,
          'aria-description': description,
          tabindex: '0'
        }),
        EditorView.decorations.compute(['doc'], ({ doc }) =>
          Decoration.set(
            language
              .tokenize(doc.toString())
              .map(({ kind, start, end }) =>
                Decoration.mark({ class: `jp-CosmosQuery-${kind}` }).range(start, end)
              )
          )
        ),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) {
            onChange(state.doc.toString());
          }
        }),
        autocompletion({
          override: [this._complete],
          // Or else Enter would take a completion where it was meant to run the query.
          selectOnOpen: false,
          activateOnTypingDelay: 0,
          interactionDelay: 0,
          icons: false,
          tooltipClass: () => 'jp-CosmosQuery-completions'
        }),
        keymap.of([
          { key: 'Enter', run: this._run, shift: insertNewline },
          { key: 'Mod-Enter', run: this._run },
          { key: 'Tab', run: Private.acceptFirstCompletion },
          ...standardKeymap,
          ...historyKeymap
        ])
      ]
    });
  }

  get query(): string {
    return this._view.state.doc.toString();
  }

  get cursor(): number {
    return this._view.state.selection.main.head;
  }

  /** Replace the text, as a step that can be undone. */
  setQuery(query: string): void {
    const { state } = this._view;
    const insert = state.toText(query);
    if (!insert.eq(state.doc)) {
      const changes = { from: 0, to: state.doc.length, insert };
      this._view.dispatch({ changes, selection: { anchor: insert.length } });
    }
  }

  apply({ edits }: IQueryFix): void {
    const changes = edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    this._view.dispatch({ changes });
  }

  /** Underline the problems of the text as it is now. */
  underline(problems: readonly IQueryProblem[]): void {
    const { state } = this._view;
    const diagnostics = problems.map(({ start, end, severity, message, fix }): Diagnostic => {
      const actions = (fix ? [fix] : []).map(each => ({
        name: each.title,
        // An underline follows an edit, but its fix does not.
        apply: () => this._view.state.doc === state.doc && this._options.onFix(each)
      }));
      return { from: start, to: end, severity, message, actions };
    });
    this._view.dispatch(setDiagnostics(state, diagnostics));
  }

  focus(): void {
    this._view.focus();
  }

  dispose(): void {
    this._view.destroy();
  }

  private readonly _run = (view: EditorView): boolean => {
    closeCompletion(view);
    this._options.onRun(this.query);
    return true;
  };

  private readonly _complete: CompletionSource = ({ pos, explicit }) => {
    const { query } = this;
    const found = this._options.language.complete(query, pos, this._options.paths());
    const typed = query.slice(found?.start, pos);
    const isWhole = (text: string) => found?.options.some(({ label }) => label === text);
    if (!found || (!explicit && isWhole(typed))) {
      return null;
    }
    // Unasked, the list opens for a word, after a dot, or where it has values to offer.
    const isWanted = explicit || typed !== '' || query[pos - 1] === '.';
    const options = found.options
      .filter(({ kind }) => isWanted || kind === 'value')
      .map((option, rank) => Private.adapt(option, rank, found.end - pos));
    // The list stays while its word grows, so that a quick Tab finds it ready.
    const validFor = (text: string) => isWanted && /^["']?[\w$]+$/.test(text) && !isWhole(text);
    return { from: found.start, options, validFor };
  };

  private readonly _view: EditorView;
}

export namespace QueryEditor {
  export interface IOptions {
    readonly host: HTMLElement;
    readonly language: IQueryLanguage;
    readonly query: string;
    readonly label: string;
    readonly description: string;
    readonly placeholder: string;
    readonly paths: () => PathTree;
    readonly onChange: (query: string) => void;
    readonly onRun: (query: string) => void;
    readonly onFix: (fix: IQueryFix) => void;
  }
}

namespace Private {
  /** @param ahead How many characters after the cursor it replaces. */
  export function adapt(option: IQueryCompletion, rank: number, ahead: number): Completion {
    const { label, kind, detail, text = label, reachesBack = 0 } = option;
    return {
      label,
      detail,
      boost: BOOSTS[kind],
      // The language's order, and not the alphabet's: an item's properties, the commonest values.
      sortText: String(rank).padStart(6, '0'),
      apply: (view, _, from, to) => {
        view.dispatch(insertCompletionText(view.state, text, from - reachesBack, to + ahead));
      }
    };
  }

  /** With no list open, Tab moves the focus as it does anywhere. */
  export function acceptFirstCompletion(view: EditorView): boolean {
    if (!selectedCompletion(view.state)) {
      moveCompletionSelection(true)(view);
    }
    return acceptCompletion(view);
  }
}
