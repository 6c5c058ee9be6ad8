import fc from 'fast-check';

import { editCells } from '../cells/edits';
import type { ISourceCell } from '../cells/model';
import { checkCells, fixRounds } from '../checks/check';
import { storeOn, whyUnavailable } from '../generate/availability';
import { generateCell, generateSetup } from '../generate/generate';
import { pandasCell, partitionRequest } from '../generate/storecells';
import { GESTURES, type IGestureRequest } from '../gestures/request';
import type { ICheckSettings } from '../rules/finding';
import { LANGUAGES, type HostLanguage, type TargetId } from '../targets';
import { request } from './requests';

export const LINKED = '.option("spark.synapse.linkedService", "shop").option("~container", "c")';
export const DIRECT =
  '.option("~accountEndpoint", "https://shop.documents.azure.com/").option("~accountKey", key).option("~database", "d").option("~container", "c")';

/** `~` stands for `spark.cosmos.`. */
export function expand(source: string): string {
  return source.replaceAll('~', 'spark.cosmos.');
}

export function cellsOf(
  sources: string | string[],
  language: HostLanguage = 'python'
): ISourceCell[] {
  return [sources].flat().map(source => ({ source: expand(source), language }));
}

/** Each finding, with the text that it marks. */
export function found(
  sources: string | string[],
  target: TargetId,
  settings: Partial<ICheckSettings> = {}
) {
  const cells = cellsOf(sources);
  return checkCells(cells, { target, ...settings }).map(finding => ({
    ...finding,
    text: cells[finding.cell]!.source.slice(finding.start, finding.end)
  }));
}

export function fixCells(cells: readonly ISourceCell[], target: TargetId): ISourceCell[] {
  return fixRounds(cells, { target }).reduce(editCells, [...cells]);
}

/** The cells after fixing, joined, with `~` for the prefix again. */
export function fixed(sources: string | string[], target: TargetId): string {
  return fixCells(cellsOf(sources), target)
    .map(({ source }) => source.replaceAll('spark.cosmos.', '~'))
    .join('\n');
}

const READ_OPTIONS = { 'spark.cosmos.allowWhiteSpaceInFieldNames': 'true' };

/** The request of each gesture by its name, with those for a store if the target can read one. */
function requestsLike(base: IGestureRequest): [string, IGestureRequest][] {
  const store = storeOn(base.target, { hasAzureStore: true }, { readOptions: READ_OPTIONS });
  const container = { ...base.container, partitionKey: ['/region'] };
  return Object.entries({
    ...Object.fromEntries(GESTURES.map(gesture => [gesture, { ...base, gesture }])),
    mirror: { ...base, gesture: 'mirror' },
    'mirror with deletes': {
      ...base,
      gesture: 'mirror',
      container: { ...container, hasAllVersions: true }
    },
    ...(store && {
      'load of the store': { ...base, gesture: 'load', store },
      'table of the store': { ...base, gesture: 'table', store },
      partition: partitionRequest({ ...base, container, store })
    })
  });
}

/** Every gesture in every language, each as a notebook with its set-up cell. */
export function generatedNotebooks(target: TargetId) {
  return LANGUAGES.flatMap(language =>
    (['python', 'scala'] as const).flatMap(notebookLanguage => {
      const base = request({ language, target, notebookLanguage });
      const notebook = (gesture: string, ...sources: (string | undefined)[]) => ({
        name: `${gesture} in ${language}, ${notebookLanguage} notebook`,
        language: notebookLanguage,
        cells: sources.flatMap(source => (source ? { source, language: notebookLanguage } : []))
      });
      const hasPandas = target === 'local' && language === 'python';
      return [
        ...requestsLike(base)
          .filter(([, asked]) => !whyUnavailable(asked))
          .map(([name, asked]) =>
            notebook(name, generateSetup(asked)?.source, generateCell(asked).source)
          ),
        ...(hasPandas ? [notebook('pandas', pandasCell(base).source)] : [])
      ];
    })
  );
}

/** Notebooks made of pieces of the given cells, as typing, cutting and pasting leave them. */
export function mangledCells(samples: readonly ISourceCell[]): fc.Arbitrary<ISourceCell[]> {
  const cell = fc.constantFrom(...samples).chain(({ source, language }) => {
    const offset = fc.nat(source.length);
    return fc
      .oneof(
        fc.constant(source),
        offset.map(end => source.slice(0, end)),
        fc
          .tuple(offset, fc.nat(12))
          .map(([at, length]) => source.slice(0, at) + source.slice(at + length)),
        fc
          .tuple(offset, fc.constantFrom(...'"\'(){}[],.\\#\n\r$`;', '"""', '/*', '😀'))
          .map(([at, mark]) => source.slice(0, at) + mark + source.slice(at)),
        fc.shuffledSubarray(source.split('\n')).map(lines => lines.join('\n'))
      )
      .map(mangled => ({ source: mangled, language }));
  });
  return fc.array(cell, { minLength: 1, maxLength: 4 });
}
