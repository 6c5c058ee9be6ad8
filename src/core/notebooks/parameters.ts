// The cell that gives a notebook's parameters the values of one run.
import { magicOf } from '../cells/magics';
import type { ISourceCell } from '../cells/model';
import { variableProblem } from '../code/names';
import { hostString } from '../code/quoting';
import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';
import type { HostLanguage } from '../targets';

export type Parameters = ReadonlyMap<string, string>;

export interface IParameterCell {
  /** The index of the cell that it goes before. */
  readonly before: number;
  readonly cell: Required<Pick<ISourceCell, 'source' | 'language'>>;
}

interface IValueKind {
  readonly noun: string;
  /** The defaults that are of this kind. */
  readonly literal: RegExp;
  readonly text: RegExp;
  code(text: string, language: HostLanguage, literal: string): string;
}

const KINDS: readonly IValueKind[] = [
  {
    noun: 'true or false',
    literal: /^(True|False|true|false)$/,
    text: /^(true|false)$/i,
    code: (text, language) =>
      language === 'scala' ? text.toLowerCase() : /^t/i.test(text) ? 'True' : 'False'
  },
  {
    noun: 'a whole number',
    literal: /^-?\d[\d_]*L?$/i,
    text: /^[+-]?\d+$/,
    code: (text, language, literal) => {
      const value = BigInt(text);
      const isLong = /L$/i.test(literal) || BigInt.asIntN(32, value) !== value;
      return `${value}${language === 'scala' && isLong ? 'L' : ''}`;
    }
  },
  {
    noun: 'a number',
    literal: /^-?(\d[\d_]*\.?\d*|\.\d+)(e[+-]?\d+)?$/i,
    text: /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i,
    code: text => String(Number(text)).replace(/^-?\d+$/, '$&.0')
  }
];

/**
 * It follows the cell tagged `parameters`, or else leads the notebook. A value is text, unless its
 * default is a number or a boolean. A name that no variable can have is left to the widgets.
 */
export function parameterCell(
  cells: readonly ISourceCell[],
  parameters: Parameters
): IParameterCell | undefined {
  const tagged = cells.findLastIndex(cell => cell.holdsParameters);
  const first = cells.findIndex(
    ({ source, language }) => language && magicOf(source)?.name !== '%%configure'
  );
  const own = cells[tagged < 0 ? first : tagged]?.language;
  const defaults = cells.flatMap(cell => (cell.holdsParameters ? cell.source : [])).join('\n');
  const language = own === 'scala' ? 'scala' : 'python';
  const lines = [...parameters].flatMap(([name, value]) => {
    if (own === 'sql') {
      return `spark.conf.set(${hostString(name, language)}, ${hostString(value, language)})`;
    }
    return variableProblem(name, language)
      ? []
      : `${language === 'scala' ? 'val ' : ''}${name} = ${codeFor(name, value, defaults, language)}`;
  });
  return own && lines.length > 0
    ? { before: tagged < 0 ? first : tagged + 1, cell: { source: lines.join('\n'), language } }
    : undefined;
}

function codeFor(name: string, value: string, defaults: string, language: HostLanguage): string {
  const assignment = new RegExp(
    String.raw`^\s*(?:va[lr]\s+)?${name}\s*(?::[^=\n]+)?=\s*(\S+?)\s*(?:;|#|//|$)`,
    'm'
  );
  const literal = assignment.exec(defaults)?.[1] ?? '';
  const kind = KINDS.find(candidate => candidate.literal.test(literal));
  if (kind && !kind.text.test(value)) {
    throw new GesturesError(
      'invalid',
      `The parameter ${name} takes ${kind.noun}, as its default is ${literal}, but was given ${quoted(value)}.`
    );
  }
  return kind ? kind.code(value, language, literal) : hostString(value, language);
}
