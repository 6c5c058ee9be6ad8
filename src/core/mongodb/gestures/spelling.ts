// What MongoDB's cells spell alike.
import { PREVIEW_ROWS } from '../../gestures/dataframecell';
import { layOutCell } from '../../gestures/layout';
import { commentText, sqlString } from '../../gestures/quoting';
import type { IGestureRequest } from '../../gestures/request';
import { optionKey } from '../../gestures/sqlcell';
import type { CellOptions, HostSyntax } from '../../gestures/syntax';
import { TARGETS } from '../../targets';

export function sqlOptions(options: CellOptions): string {
  const lines = options.flatMap(([name, value]) =>
    typeof value === 'string' ? `  ${optionKey(name)} ${sqlString(value)}` : []
  );
  return `OPTIONS (\n${lines.join(',\n')}\n)`;
}

/** The code that shows a DataFrame's first rows. */
export function shown({ target }: IGestureRequest, dataFrame: string): string {
  return TARGETS[target].hasDisplay
    ? `display(${dataFrame}.limit(${PREVIEW_ROWS}))`
    : `${dataFrame}.show(${PREVIEW_ROWS})`;
}

/** SQL statements and a query, in the request's language, for a target that has `display`. */
export function statementsCell(
  request: IGestureRequest,
  syntax: HostSyntax,
  { notes, statements, preview }: { notes: string[]; statements: string[]; preview: string }
): string {
  if (request.language === 'sql') {
    const comments = notes.map(note => `-- ${commentText(note)}`);
    return layOutCell(request, 'sql', [[...comments, [...statements, preview].join(';\n\n')]]);
  }
  return layOutCell(request, syntax.language, [
    [...notes.map(note => syntax.comment(note)), ...statements.map(text => syntax.sql(text))],
    `display(${syntax.sql(preview)})`
  ]);
}
