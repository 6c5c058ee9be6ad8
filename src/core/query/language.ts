// What a query box may ask of an API's query language. It takes text and gives plain data.
import type { PathTree } from './pathtree';
import type { ITextSpan, IToken } from './tokens';

export interface IQueryFix {
  /** What it does, in a few words for a button. */
  readonly title: string;
  readonly edits: readonly (ITextSpan & { readonly text: string })[];
}

export interface IQueryProblem extends ITextSpan {
  /** A warning is for a query that runs, but likely finds nothing. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly fix?: IQueryFix;
}

export interface IQueryCompletion {
  readonly label: string;
  readonly kind: 'path' | 'value' | 'keyword' | 'function';
  readonly detail?: string;
  /** What it writes, if not its label. */
  readonly text?: string;
  /** How many characters before the span it also replaces. */
  readonly reachesBack?: number;
}

/** Each option can replace the span. They are not yet filtered by what is typed there. */
export interface IQueryCompletions extends ITextSpan {
  readonly options: readonly IQueryCompletion[];
}

export interface IQueryLanguage {
  /** Whether items are Extended JSON. */
  readonly isTagged?: boolean;
  tokenize(query: string): IToken[];
  complete(query: string, offset: number, paths: PathTree): IQueryCompletions | undefined;
  /** The mistakes that show in the text alone. A query is sent even if it has some. */
  check(query: string, paths: PathTree): IQueryProblem[];
  /** Where in a query the message of its failure points, if anywhere. */
  locate(query: string, message: string): IQueryProblem | undefined;
  /** Whether a query's results are whole items, and so show the container's paths. */
  givesWholeItems(query: string): boolean;
}

/** An error at a span, which a fix replaces. */
export function mistake(
  { start, end }: ITextSpan,
  message: string,
  fix?: { readonly title: string; readonly text: string }
): IQueryProblem {
  const edits = fix && { title: fix.title, edits: [{ start, end, text: fix.text }] };
  return { start, end, severity: 'error', message, fix: edits };
}

/**
 * A query's problems, in order of place. The server's own comes in only where the text shows no
 * error, since it then says the same less clearly.
 *
 * @param failure The message with which this very query failed.
 */
export function diagnose(
  language: IQueryLanguage,
  query: string,
  paths: PathTree,
  failure?: string
): IQueryProblem[] {
  const problems = language.check(query, paths);
  const isExplained = problems.some(({ severity }) => severity === 'error');
  // A query is sent without the space around it.
  const located = failure && !isExplained ? language.locate(query.trim(), failure) : undefined;
  const lead = query.length - query.trimStart().length;
  const move = <T extends ITextSpan>(span: T): T => ({
    ...span,
    start: span.start + lead,
    end: span.end + lead
  });
  if (located) {
    const { fix } = located;
    problems.push({ ...move(located), fix: fix && { ...fix, edits: fix.edits.map(move) } });
  }
  return problems.sort((a, b) => a.start - b.start);
}
