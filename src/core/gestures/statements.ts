// SQL statements and the preview of a few rows, which every API's cells write the same way.
import { commentText, sqlString } from '../code/quoting';
import type { CellOptions, HostSyntax } from '../code/syntax';
import { TARGETS } from '../targets';
import { layOutCell } from './layout';
import type { IGestureRequest } from './request';

const PREVIEW_ROWS = 10;

export interface IStatements {
  readonly statements: readonly string[];
  /** The table or view to show a few rows of, as SQL names it. */
  readonly result?: string;
}

/** The code that shows a DataFrame's first rows. */
export function showRows({ target }: IGestureRequest, dataFrame: string): string {
  return TARGETS[target].hasDisplay
    ? `display(${dataFrame}.limit(${PREVIEW_ROWS}))`
    : `${dataFrame}.show(${PREVIEW_ROWS})`;
}

/** The `OPTIONS` clause. SQL cannot call a secret store, so it has only the options that are text. */
export function sqlOptions(options: CellOptions): string {
  const lines = options.flatMap(([name, value]) => {
    const key = /^[a-z]\w*(\.[a-z]\w*)*$/i.test(name) ? name : sqlString(name);
    return typeof value === 'string' ? `  ${key} ${sqlString(value)}` : [];
  });
  return `OPTIONS (\n${lines.join(',\n')}\n)`;
}

/**
 * A cell that runs SQL statements, as SQL where it can and else through `spark.sql`.
 *
 * @param opening Paragraphs of Python or Scala that must run first.
 */
export function statementsCell(
  request: IGestureRequest,
  syntax: HostSyntax,
  { notes, statements, result }: IStatements & { readonly notes: readonly string[] },
  opening: readonly (readonly string[])[] = []
): string {
  const { magics, hasDisplay } = TARGETS[request.target];
  const preview = result ? [`SELECT * FROM ${result} LIMIT ${PREVIEW_ROWS}`] : [];
  if (request.language === 'sql' && magics && opening.length === 0) {
    const comments = notes.map(note => `-- ${commentText(note)}`);
    return layOutCell(request, 'sql', [[...comments, [...statements, ...preview].join(';\n\n')]]);
  }
  return layOutCell(request, syntax.language, [
    ...opening,
    [...notes.map(note => syntax.comment(note)), ...statements.map(text => syntax.sql(text))],
    preview.map(text =>
      hasDisplay ? `display(${syntax.sql(text)})` : `${syntax.sql(text)}.show()`
    )
  ]);
}
