import { editCells } from '../cells/edits';
import type { ISourceCell } from '../cells/model';
import type { IConversionRequest, SourceTarget } from '../convert/conversion';
import { convertCells } from '../convert/convert';
import type { TargetId } from '../targets';
import { LINK } from './requests';

/** A conversion's result. In `sources`, `~` stands for `spark.cosmos.`. */
export function convert(
  original: readonly ISourceCell[],
  from: SourceTarget,
  to: TargetId,
  changes: Partial<IConversionRequest> = {}
) {
  const request = { from, to, links: [LINK], language: 'python', ...changes } as const;
  const { rounds, added, removed, notes } = convertCells(original, request);
  const edited = rounds.reduce(editCells, [...original]);
  const cells = [...edited, undefined].flatMap((cell, index) => [
    ...added
      .filter(({ before }) => before === index)
      .map(({ source }) => ({ source, language: request.language })),
    ...(cell && !removed.includes(index) ? [cell] : [])
  ]);
  const sources = cells.map(({ source }) => source.replaceAll('spark.cosmos.', '~'));
  return {
    cells,
    sources,
    last: sources.at(-1),
    notes,
    listed: notes.map(({ message }) => message).join('\n')
  };
}
