// Checks a converted notebook, and reports what is still wrong as notes.
import { known, rangeOf, type ISourceCell } from '../cells/model';
import type { CellReader } from '../cells/reader';
import { lineAt, type IRange } from '../cells/text';
import { checkCells } from '../checks/check';
import { asCosmosUse } from '../rules/cosmosuse';
import { TARGETS, type IPlace } from '../targets';
import type { INote } from './conversion';

/** These are only warnings in a map that nothing is seen to take. */
const LISTED_RULES = ['option-of-another-target', 'unsupported-locally'];

/** A name of Synapse's as a string or in SQL, before any comment on its line. */
const SYNAPSE_NAMES =
  /^(?:(?!#|\/\/|--).)*?(?:["'(]|using\s+|^\s*)(cosmos\.olap|spark\.synapse\.linkedService)\b/gim;

function toDo(reason: string, place: INote['place']): INote {
  return { kind: 'to-do', message: `Not converted: ${reason}`, place };
}

/** The names that only Synapse knows, on the lines that nothing else accounts for. */
function strayNames(cells: readonly ISourceCell[], accountedFor: readonly IRange[]): INote[] {
  return cells.flatMap(({ source, language }, cell) =>
    [...(language ? source.matchAll(SYNAPSE_NAMES) : [])].flatMap(match => {
      const line = lineAt(source, match.index + match[0].length);
      const reason = `${match[1] ?? ''} exists only in Synapse, and it is not clear what this code does with it.`;
      return accountedFor.some(
        range => range.cell === cell && line.start <= range.start && range.start <= line.end
      )
        ? []
        : toDo(reason, { cell, start: line.start });
    })
  );
}

export function leftovers(
  cells: readonly ISourceCell[],
  place: IPlace,
  reader: CellReader
): INote[] {
  const findings = checkCells(cells, place, reader).filter(
    ({ rule, severity }) => severity === 'error' || LISTED_RULES.includes(rule)
  );
  const notes = findings.map(finding => toDo(finding.message, finding));
  if (TARGETS[place.target].dialect !== 'connector') {
    return notes;
  }
  const foreignLinks = reader
    .read(cells)
    .uses.filter(use => known(use.format) !== undefined && !asCosmosUse(use))
    .flatMap(({ entries }) =>
      entries.filter(({ name }) => /^spark\.synapse\.linkedService$/i.test(name.text.value))
    )
    .map(({ name }) => rangeOf(name));
  return [
    ...notes,
    ...foreignLinks.map(range =>
      toDo("this linked service is another connector's, and only Synapse has it.", range)
    ),
    ...strayNames(cells, [...findings, ...foreignLinks])
  ];
}
