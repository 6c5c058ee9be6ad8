// The completions that all query languages make alike.
import type { IQueryCompletion } from './language';
import type { PathTree } from './pathtree';

export function keywordOptions(words: readonly string[]): IQueryCompletion[] {
  return words.map(label => ({ label, kind: 'keyword' }));
}

/** @param functions Each one's parameters, by its name. */
export function functionOptions(functions: Iterable<[string, string]>): IQueryCompletion[] {
  return Array.from(functions, ([label, parameters]) => ({
    label,
    kind: 'function',
    detail: `(${parameters})`,
    text: `${label}(${parameters === '' ? ')' : ''}`
  }));
}

export function pathOption(label: string, node: PathTree | undefined): IQueryCompletion {
  return { label, kind: 'path', detail: node?.types.join(', ') };
}
