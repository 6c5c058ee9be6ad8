import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/python';

import { other, type Node } from './syntax';
import type { ISpan } from './text';

const PUNCTUATION = /^([()[\]{},;:.]|Comment|TypeDef)$/;
const BINDERS =
  /^(ForStatement|WithStatement|TryStatement|MatchClause|\w+ComprehensionExpression)$/;

/** The statements of a cell. Whatever does not parse becomes a damaged statement. */
export function parsePython(source: string): Node[] {
  const plain = withoutLineMagics(source);
  return new PythonReader(plain).statements(parser.parse(plain).topNode);
}

/** The same text at the same offsets, with IPython's own lines made Python. */
function withoutLineMagics(source: string): string {
  return source
    .replace(/\r(?!\n)/g, '\n')
    .replace(/^([ \t]*)%time(?= )/gm, '$1pass;')
    .replace(/^([ \t]*)((?:%%?[a-zA-Z]|![^=]).*)/gm, (line, indent: string, magic: string) =>
      /"""|'''/.test(magic) ? line : indent + '0'.padEnd(magic.length)
    );
}

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== 'Comment') {
      children.push(child);
    }
  }
  return children;
}

function splitAt(nodes: readonly SyntaxNode[], separator: string): SyntaxNode[][] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) {
      groups.push([]);
    } else {
      groups.at(-1)?.push(node);
    }
  }
  return groups.filter(group => group.length > 0);
}

function spanOf(first: SyntaxNode, last = first): ISpan {
  return { start: first.from, end: last.to };
}

/** Whether a statement has a syntax error outside the blocks that it holds. */
function isDamaged(statement: SyntaxNode): boolean {
  let damaged = false;
  statement.cursor().iterate(node => {
    damaged ||= node.type.isError;
    return node.name !== 'Body';
  });
  return damaged;
}

class PythonReader {
  constructor(private readonly _source: string) {}

  statements(block: SyntaxNode): Node[] {
    return childrenOf(block)
      .filter(child => !PUNCTUATION.test(child.name))
      .map(child => {
        const node = this._read(child);
        return isDamaged(child) ? { kind: 'damaged', ...spanOf(child), body: [node] } : node;
      });
  }

  private _read(node: SyntaxNode): Node {
    const span = spanOf(node);
    const children = childrenOf(node);
    const [first, second, third] = children;
    switch (node.name) {
      case 'String':
      case 'FormatString':
        return this._string(node);
      case 'ContinuedString':
        return { kind: 'join', ...span, parts: this._all(children) };
      case 'Number':
      case 'Boolean':
        return { kind: 'scalar', ...span };
      case 'UnaryExpression':
        return /^-\d/.test(this._text(node)) ? { kind: 'scalar', ...span } : this._other(node);
      case 'VariableName':
        return { kind: 'name', ...span, name: this._text(node) };
      case 'ExpressionStatement':
        return first && !second ? this._read(first) : this._other(node);
      case 'ParenthesizedExpression':
        return second && children.length <= 3 ? this._read(second) : this._other(node);
      case 'MemberExpression':
        return this._member(node, children);
      case 'CallExpression':
        return first && second
          ? { kind: 'call', ...span, callee: this._read(first), args: this._items(second) }
          : this._other(node);
      case 'DictionaryExpression':
        return { kind: 'map', ...span, items: this._items(node) };
      case 'BinaryExpression':
        return first && second && third
          ? {
              kind: 'binary',
              ...span,
              operator: this._text(second),
              left: this._read(first),
              right: this._read(third)
            }
          : this._other(node);
      case 'AssignStatement':
      case 'NamedExpression':
      case 'UpdateStatement':
        return this._assignment(node, children);
      case 'DeleteStatement':
        return other(
          span,
          children.slice(1).flatMap(target => this._deletion(target))
        );
      case 'ImportStatement':
      case 'ScopeStatement':
        return { kind: 'forget', ...span, names: this._names(children), isOuter: true };
      case 'Body':
      case 'MatchBody':
        return node.parent?.name === 'WithStatement'
          ? other(span, this.statements(node))
          : { kind: 'branch', ...span, body: this.statements(node) };
      case 'FunctionDefinition':
      case 'ClassDefinition':
      case 'LambdaExpression': {
        const names = this._names(node.getChildren('ParamList'));
        const body = this._all(children.slice(-1));
        return { kind: 'function', ...span, body: [{ kind: 'forget', ...span, names }, ...body] };
      }
      default:
        return this._other(node);
    }
  }

  private _other(node: SyntaxNode): Node {
    const children = childrenOf(node);
    const names = BINDERS.test(node.name) ? this._names(boundBy(children)) : [];
    return other(spanOf(node), [
      { kind: 'forget', ...spanOf(node), names },
      ...this._all(children)
    ]);
  }

  /** `del options[name]` does what `options.pop(name)` does. */
  private _deletion(node: SyntaxNode): Node[] {
    if (/^(Tuple|Parenthesized|Array)Expression$/.test(node.name)) {
      return childrenOf(node).flatMap(child => this._deletion(child));
    }
    const span = spanOf(node);
    const target = this._read(node);
    if (target.kind !== 'index') {
      return [{ kind: 'forget', ...span, names: this._names([node]), isOuter: true }];
    }
    const { object, key } = target;
    const callee: Node = { kind: 'member', ...span, object, name: 'pop', dot: object.end };
    return [{ kind: 'call', ...span, callee, args: [key] }];
  }

  private _string(node: SyntaxNode): Node {
    const text = this._text(node);
    const [opening = '', prefix = '', quote = '"'] = /^(\w*)("""|'''|["'])/.exec(text) ?? [];
    if (text.length < opening.length + quote.length || !text.endsWith(quote)) {
      return other(spanOf(node));
    }
    const isFormat = node.name === 'FormatString';
    const style = { quote, isRaw: /r/i.test(prefix), doubled: isFormat ? '{}' : '' };
    const parts: Node[] = [];
    let start = node.from + opening.length;
    for (const field of node.getChildren('FormatReplacement')) {
      const body = { start, end: field.from };
      const [, value, ...rest] = childrenOf(field);
      const filled = value && rest.length === 1 ? this._read(value) : other(spanOf(field));
      parts.push({ kind: 'text', ...body, body, style }, filled);
      start = field.to;
    }
    const body = { start, end: node.to - quote.length };
    return parts.length === 0
      ? { kind: 'text', ...spanOf(node), body, style }
      : {
          kind: 'join',
          ...spanOf(node),
          parts: [...parts, { kind: 'text', ...body, body, style }]
        };
  }

  private _member(node: SyntaxNode, [first, second, third]: SyntaxNode[]): Node {
    if (first && second?.name === '.' && third) {
      const name = this._text(third);
      return { kind: 'member', ...spanOf(node), object: this._read(first), name, dot: second.from };
    }
    const [, key] = second ? childrenOf(second) : [];
    return first && key
      ? { kind: 'index', ...spanOf(node), object: this._read(first), key: this._read(key) }
      : this._other(node);
  }

  /** The arguments of a call, or the items of a dict. */
  private _items(list: SyntaxNode): Node[] {
    const inner = childrenOf(list).filter(child => !/^[(){}]$/.test(child.name));
    return splitAt(inner, ',').flatMap(([first, second, third, ...rest]): Node | Node[] => {
      if (!first || !second) {
        return this._all(first ? [first] : []);
      }
      if (first.name === '**') {
        return { kind: 'spread', ...spanOf(first, second), value: this._read(second) };
      }
      const isKeyword = second.name === 'AssignOp';
      if (third && rest.every(node => node.type.isError) && (isKeyword || second.name === ':')) {
        const [key, value] = [this._read(first), this._read(third)];
        // A value in parentheses ends after them.
        return { kind: 'pair', ...spanOf(first, third), key, value, isKeyword };
      }
      return second.type.isError && !third
        ? this._read(first)
        : other(
            spanOf(first, rest.at(-1) ?? third ?? second),
            this._all([first, second, ...(third ? [third] : []), ...rest])
          );
    });
  }

  private _assignment(node: SyntaxNode, children: SyntaxNode[]): Node {
    const span = spanOf(node);
    const update = node.getChild('UpdateOp');
    const sides = splitAt(
      children.filter(child => child.name !== 'TypeDef'),
      update?.name ?? 'AssignOp'
    );
    const [[left, ...others] = [], [right, ...more] = []] = sides;
    if (!left || !right || sides.length > 2 || others.length + more.length > 0) {
      const names = this._names(sides.slice(0, -1).flat());
      return other(span, [...this._all(sides.at(-1) ?? []), { kind: 'forget', ...span, names }]);
    }
    const target = this._read(left);
    if (target.kind === 'other') {
      return other(span, [
        this._read(right),
        { kind: 'forget', ...span, names: this._names([left]) }
      ]);
    }
    const value: Node = update
      ? {
          kind: 'binary',
          ...span,
          operator: this._text(update).slice(0, -1),
          left: target,
          right: this._read(right)
        }
      : this._read(right);
    return { kind: 'assign', ...span, target, value };
  }

  private _all(nodes: readonly SyntaxNode[]): Node[] {
    return nodes.filter(node => !PUNCTUATION.test(node.name)).map(node => this._read(node));
  }

  private _names(nodes: readonly SyntaxNode[]): string[] {
    return nodes.flatMap(node =>
      node.name === 'VariableName' ? this._text(node) : this._names(childrenOf(node))
    );
  }

  private _text(node: SyntaxNode): string {
    return this._source.slice(node.from, node.to);
  }
}

/** The parts of a loop, a `with`, an `except` or a `case` that give names their values. */
function boundBy(children: readonly SyntaxNode[]): SyntaxNode[] {
  let isBinding = false;
  return children.filter(({ name }) => {
    isBinding =
      ['for', 'as', 'case'].includes(name) || (isBinding && !['in', 'Body'].includes(name));
    return isBinding;
  });
}
