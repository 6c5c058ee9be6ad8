// Findings as CodeMirror's underlines and tooltips.
import { forceLinting, linter, type Action, type Diagnostic } from '@codemirror/lint';
import { StateEffect, type Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';

import type { IFinding, IFix } from '../../core/rules/finding';

const outdated = StateEffect.define();

export interface IFindingSource {
  /** The findings in the editor's cell as of now. */
  findings(): readonly IFinding[];
  canFix(fix: IFix): boolean;
  fix(fix: Pick<IFix, 'edits'>): void;
}

function actionFor(title: string, rule: string, source: IFindingSource): Action {
  return {
    name: title,
    // The notebook may have changed since the tooltip was made, so the fix is worked out anew.
    apply: (view, from) => {
      const fix = source
        .findings()
        .find(finding => finding.rule === rule && finding.start === from)?.fix;
      if (fix?.title === title) {
        source.fix(fix);
      }
      redraw(view);
    }
  };
}

export function findingsExtension(source: IFindingSource): Extension {
  const diagnose = (): Diagnostic[] =>
    source.findings().map(({ start, end, severity, message, rule, fix }) => ({
      from: start,
      to: end,
      severity,
      message,
      source: rule,
      markClass: 'jp-CosmosFinding',
      actions: fix && source.canFix(fix) ? [actionFor(fix.title, rule, source)] : []
    }));
  return linter(diagnose, {
    needsRefresh: ({ transactions }) =>
      transactions.some(({ effects }) => effects.some(effect => effect.is(outdated)))
  });
}

/** Show an editor's findings again, because something outside it has changed. */
export function redraw(view: EditorView): void {
  view.dispatch({ effects: outdated.of(null) });
  forceLinting(view);
}
