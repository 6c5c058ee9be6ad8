// A Python or Scala cell, parsed.
import type { HostLanguage } from '../targets';
import { parsePython } from './python';
import { parseScala } from './scala';
import type { Node } from './syntax';

export interface IProgram {
  readonly language: HostLanguage;
  readonly statements: readonly Node[];
  /** The variables that it reads. */
  readonly variables: ReadonlySet<string>;
}

export function wordsIn(source: string): string[] {
  return source.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
}

export function parseProgram(source: string, language: HostLanguage): IProgram {
  const program = unlessTooDeep(() => {
    const statements = (language === 'python' ? parsePython : parseScala)(source);
    const variables = new Set(statements.flatMap(variablesIn));
    variables.delete('spark');
    return { language, statements, variables };
  });
  return (
    program ?? {
      language,
      statements: [{ kind: 'forget', start: 0, end: 0, names: wordsIn(source) }],
      variables: new Set()
    }
  );
}

/** Code can nest deeper than the stack allows. Such a cell counts as not understood. */
export function unlessTooDeep<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    // Firefox has an error of its own for this.
    if (error instanceof RangeError || (error instanceof Error && error.name === 'InternalError')) {
      return undefined;
    }
    throw error;
  }
}

function variablesIn(node: Node): string[] {
  switch (node.kind) {
    case 'name':
      return [node.name];
    case 'join':
      return node.parts.flatMap(variablesIn);
    case 'member':
      return variablesIn(node.object);
    case 'index':
      return [node.object, node.key].flatMap(variablesIn);
    case 'call':
      // Nearly every cell calls print.
      return [...(node.callee.kind === 'name' ? [] : [node.callee]), ...node.args].flatMap(
        variablesIn
      );
    case 'map':
      return node.items.flatMap(variablesIn);
    case 'pair':
      return [node.key, node.value].flatMap(variablesIn);
    case 'binary':
      return [node.left, node.right].flatMap(variablesIn);
    case 'spread':
      return variablesIn(node.value);
    case 'assign':
      return [...(node.target.kind === 'name' ? [] : [node.target]), node.value].flatMap(
        variablesIn
      );
    default:
      return 'body' in node && node.kind !== 'text' ? node.body.flatMap(variablesIn) : [];
  }
}
