// Comments that turn rules off.
import type { ISourceCell } from '../cells/model';
import { withoutMagicPrefixes } from '../cells/sections';
import { positionOf } from '../cells/text';
import type { IFinding } from '../rules/finding';

const COMMENT = /(?:#|\/\/|--)\s*cosmos-gestures:\s*ignore(-file)?(?![\w-])(?:\s*\[([^\]]*)\])?/;

interface ISuppression {
  /** Left out for the whole file. Lines count from 1. */
  readonly place?: { readonly cell: number; readonly first: number; readonly last: number };
  /** Left out for every rule. */
  readonly rules?: readonly string[];
}

/** The last line of the statement or the call that starts on a line, going by its layout. */
function lastLineFrom(lines: readonly string[], first: number): number {
  const depthOf = (line = ''): number => line.search(/\S/);
  const depth = depthOf(lines[first]);
  const isLink = lines[first]?.trimStart().startsWith('.');
  const continues = (line = ''): boolean =>
    depthOf(line) > depth ||
    (depthOf(line) === depth &&
      (isLink ? /^\s*[)}]/ : /^\s*[.)}]|^\s*(using|options)\b/i).test(line));
  let last = first;
  while (continues(lines[last + 1])) {
    last++;
  }
  return last;
}

function suppressionsIn({ source, language }: ISourceCell, cell: number): ISuppression[] {
  const hasAny = language && source.includes('cosmos-gestures:');
  const lines = hasAny ? withoutMagicPrefixes(source).split(/\r\n?|\n/) : [];
  return lines.flatMap((line, index) => {
    const match = COMMENT.exec(line);
    if (!match) {
      return [];
    }
    const isAlone = line.slice(0, match.index).trim() === '';
    const last = isAlone ? lastLineFrom(lines, index + 1) : index;
    return {
      place: match[1] ? undefined : { cell, first: index + 1, last: last + 1 },
      rules: match[2]?.split(/[\s,]+/)
    };
  });
}

export function withoutSuppressed(
  findings: readonly IFinding[],
  cells: readonly ISourceCell[]
): IFinding[] {
  const suppressions = findings.length > 0 ? cells.flatMap(suppressionsIn) : [];
  return findings.filter(({ rule, cell, start }) =>
    suppressions.every(({ place, rules }) => {
      const { line } = positionOf(cells[cell]?.source ?? '', start);
      const isWithin = !place || (place.cell === cell && place.first <= line && line <= place.last);
      return !isWithin || rules?.includes(rule) === false;
    })
  );
}
