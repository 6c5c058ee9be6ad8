import { editText } from '../cells/edits';
import { diagnose, type IQueryLanguage } from '../query/language';
import type { PathTree } from '../query/pathtree';

/** What a user does in the query box, with no editor. */
export function queryBox(language: IQueryLanguage, paths: PathTree) {
  const problems = (query: string, failure?: string) =>
    diagnose(language, query, paths, failure).map(problem => ({
      ...problem,
      text: query.slice(problem.start, problem.end)
    }));
  const offered = (marked: string) => {
    const query = marked.replace('|', '');
    return { query, ...language.complete(query, marked.indexOf('|'), paths) };
  };
  return {
    problems,

    /** The query after a click on each fix that is offered. */
    fixed(query: string, failure?: string): string {
      const fix = problems(query, failure).find(problem => problem.fix)?.fix;
      return fix ? this.fixed(editText(query, fix.edits)) : query;
    },

    /** The completions at the `|`. */
    labels: (marked: string) => offered(marked).options?.map(({ label }) => label) ?? [],

    completed(marked: string, chosen: string): string {
      const { query, start = 0, end = 0, options } = offered(marked);
      const { label, text = label, reachesBack = 0 } = options!.find(o => o.label === chosen)!;
      return editText(query, [{ start: start - reachesBack, end, text }]);
    }
  };
}
