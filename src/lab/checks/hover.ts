import type { Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { TranslationBundle } from '@jupyterlab/translation';

import type { IOptionSpec } from '../../core/catalogue/spec';
import { optionAt } from '../../core/checks/complete';
import { describeRelations, describeTargets, describeValues } from '../../core/options/reference';

function element(tag: string, ...content: (Node | string)[]): HTMLElement {
  const node = document.createElement(tag);
  node.append(...content);
  return node;
}

function helpFor(spec: IOptionSpec, trans: TranslationBundle): HTMLElement {
  const facts = [
    [trans.__('Values'), describeValues(spec)],
    [trans.__('Default'), spec.default],
    [trans.__('Targets'), describeTargets(spec)]
  ] as const;
  const node = element(
    'div',
    element('code', spec.name),
    element('p', [spec.help, ...describeRelations(spec)].join(' ')),
    element(
      'dl',
      ...facts.flatMap(([term, text]) => (text ? [element('dt', term), element('dd', text)] : []))
    )
  );
  node.className = 'jp-CosmosOptionHelp';
  node.role = 'tooltip';
  return node;
}

/** Explains the option that the pointer rests on. */
export function optionHover(trans: TranslationBundle): Extension {
  return hoverTooltip((view, offset) => {
    const line = view.state.doc.lineAt(offset);
    const option = optionAt(line.text, offset - line.from);
    return option
      ? {
          pos: line.from + option.start,
          end: line.from + option.end,
          create: () => ({ dom: helpFor(option.spec, trans) })
        }
      : null;
  });
}
