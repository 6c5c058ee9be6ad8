// A small Scala parser for calls, maps and strings. A whole one would be too large for a browser.
import { scalaTokens, type IToken } from './scalatokens';
import { other, type Node } from './syntax';
import type { ISpan } from './text';

const MODIFIERS = /^(private|protected|final|lazy|implicit|override|abstract|sealed)$/;
const DEFINITIONS = /^(def|class|object|trait)$/;
const CONTROL = /^(if|else|for|yield|while|do|try|catch|finally|match|case|return|throw)$/;
const MAPS = /^(\w*Map)$/;

/** The statements of a cell. Whatever is not understood is searched for calls and passed over. */
export function parseScala(source: string): Node[] {
  // A magic's line is not Scala.
  const plain = source.replace(/^%.*/gm, line => ' '.repeat(line.length));
  return new ScalaReader(plain).statements(scalaTokens(plain, { start: 0, end: plain.length }));
}

function split(
  tokens: readonly IToken[],
  startsAnother: (token: IToken, previous?: IToken, before?: IToken) => boolean
): IToken[][] {
  const groups: IToken[][] = [[]];
  tokens.forEach((token, index) => {
    if (startsAnother(token, tokens[index - 1], tokens[index - 2])) {
      groups.push([]);
    }
    if (token.text !== ',' && token.text !== ';') {
      groups.at(-1)?.push(token);
    }
  });
  return groups.filter(group => group.length > 0);
}

function startsStatement(token: IToken, previous: IToken | undefined): boolean {
  const continues =
    /^(\.|else|catch|finally|yield|extends|with)$/.test(token.text) ||
    (previous?.type === 'operator' && !/^(val|var|def)$/.test(token.text));
  return token.text === ';' || (token.startsLine && !continues);
}

/** Whether a token is the part in parentheses after `if`, `for` or `while`. */
function isHead(token: IToken | undefined, before: IToken | undefined): boolean {
  return token?.text === '(' && /^(if|for|while)$/.test(before?.text ?? '');
}

function spanOf(tokens: readonly ISpan[]): ISpan {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

function wordsIn(tokens: readonly IToken[]): string[] {
  return tokens.flatMap(token => (token.type === 'word' ? token.text : wordsIn(token.children)));
}

function isDamaged(token: IToken): boolean {
  return token.isOpen || (token.text !== '{' && token.children.some(isDamaged));
}

class ScalaReader {
  constructor(private readonly _source: string) {}

  statements(tokens: readonly IToken[]): Node[] {
    // After `if (…)` the next line is the condition's body.
    const lines = split(tokens, (token, previous, before) => {
      const isBody = previous?.text === 'else' || isHead(previous, before);
      return !isBody && startsStatement(token, previous);
    });
    return lines.map(line => {
      const node = this._statement(line);
      return line.some(isDamaged) ? { kind: 'damaged', ...spanOf(line), body: [node] } : node;
    });
  }

  private _statement(line: readonly IToken[]): Node {
    const span = spanOf(line);
    const isModifier = (token: IToken, index: number): boolean =>
      MODIFIERS.test(token.text) ||
      (token.text === 'case' && DEFINITIONS.test(line[index + 1]?.text ?? ''));
    const tokens = line.filter((token, index) => !isModifier(token, index));
    const [keyword, name] = tokens;
    const equals = tokens.findIndex(token => token.text === '=');
    if (keyword && DEFINITIONS.test(keyword.text)) {
      const bodyStart = equals < 0 ? tokens.length - 1 : equals + 1;
      const names = wordsIn(tokens.slice(1, bodyStart));
      const body = this._expression(tokens.slice(bodyStart));
      return { kind: 'function', ...span, body: [{ kind: 'forget', ...span, names }, body] };
    }
    if (!name || !/^va[lr]$/.test(keyword?.text ?? '') || equals < 0) {
      return this._expression(tokens);
    }
    const value = this._expression(tokens.slice(equals + 1));
    return name.type === 'word' && /^[:=]$/.test(tokens[2]?.text ?? '')
      ? { kind: 'assign', ...span, target: this._atom(name), value }
      : other(span, [value, { kind: 'forget', ...span, names: wordsIn(tokens.slice(1, equals)) }]);
  }

  private _expression(tokens: readonly IToken[]): Node {
    const span = spanOf(tokens);
    const arrow = tokens.findIndex(token => token.text === '=>' || token.text === '<-');
    if (arrow >= 0) {
      const names = wordsIn(tokens.slice(0, arrow));
      const rest = this._statement(tokens.slice(arrow + 1));
      return other(span, [
        { kind: 'forget', ...span, names },
        { kind: 'branch', ...span, body: [rest] }
      ]);
    }
    const isControl = (token: IToken | undefined): boolean => CONTROL.test(token?.text ?? '');
    if (tokens.some((token, index) => isControl(token) && tokens[index - 1]?.text !== '.')) {
      const arms = split(
        tokens,
        (token, previous, before) =>
          isControl(token) || isControl(previous) || isHead(previous, before)
      );
      return other(
        span,
        arms
          .filter(([first]) => !isControl(first))
          .map(arm => ({ kind: 'branch', ...spanOf(arm), body: [this._expression(arm)] }))
      );
    }
    return this._operation(tokens);
  }

  /** Cuts at the operator that binds least, among those that options are built with. */
  private _operation(tokens: readonly IToken[]): Node {
    const span = spanOf(tokens);
    const isOperator = (token: IToken): boolean => token.type === 'operator' && token.text !== '.';
    const assignment = tokens.findIndex(token => /^(\+\+|\+|--|-)?=$/.test(token.text));
    const arrow = tokens.findIndex(token => token.text === '->' || token.text === '→');
    const at = [assignment, arrow, tokens.findLastIndex(isOperator)].find(index => index > 0);
    if (at === undefined) {
      return tokens[0]?.text === '-' && tokens[1]?.type === 'number' && tokens.length === 2
        ? { kind: 'scalar', ...span }
        : this._chain(tokens);
    }
    const operator = tokens[at]?.text ?? '';
    const left = this._operation(tokens.slice(0, at));
    const right =
      at + 1 < tokens.length
        ? this._operation(tokens.slice(at + 1))
        : other({ start: span.end, end: span.end });
    if (at === arrow) {
      return { kind: 'pair', ...span, key: left, value: right };
    }
    if (at !== assignment) {
      return { kind: 'binary', ...span, operator, left, right };
    }
    const [key] = left.kind === 'call' ? left.args : [];
    const target: Node =
      left.kind === 'call' && key ? { ...left, kind: 'index', object: left.callee, key } : left;
    const value: Node =
      operator === '='
        ? right
        : { kind: 'binary', ...span, operator: operator.slice(0, -1), left, right };
    return { kind: 'assign', ...span, target, value, isOuter: true };
  }

  /** A value with its members and calls. What stands side by side otherwise is only searched. */
  private _chain(tokens: readonly IToken[]): Node {
    const terms: Node[] = [];
    tokens.forEach((token, index) => {
      const [last, previous] = [terms.at(-1), tokens[index - 1]];
      const span = { start: last?.start ?? token.start, end: token.end };
      if (last && previous?.text === '.' && token.type === 'word') {
        terms.splice(-1, 1, {
          kind: 'member',
          ...span,
          object: last,
          name: token.text,
          dot: previous.start
        });
      } else if (last && (token.text === '(' || token.text === '{')) {
        terms.splice(-1, 1, this._call(last, token, span));
      } else if (!['.', '[', 'new'].includes(token.text)) {
        terms.push(this._atom(token));
      }
    });
    const [only] = terms;
    return only && terms.length === 1 ? only : other(spanOf(tokens), terms);
  }

  private _call(callee: Node, list: IToken, span: ISpan): Node {
    const args = list.text === '{' ? [this._atom(list)] : this._items(list);
    const isMap = (callee.kind === 'name' || callee.kind === 'member') && MAPS.test(callee.name);
    return isMap && callee.name !== 'flatMap'
      ? { kind: 'map', ...span, items: args }
      : { kind: 'call', ...span, callee, args };
  }

  private _items(list: IToken): Node[] {
    return split(list.children, token => token.text === ',').map(item => this._expression(item));
  }

  private _atom(token: IToken): Node {
    const span = spanOf([token]);
    if (token.type === 'string') {
      return token.isOpen ? other(span) : this._string(token);
    }
    if (token.type === 'number' || token.text === 'true' || token.text === 'false') {
      return { kind: 'scalar', ...span };
    }
    if (token.text === '{') {
      return { kind: 'branch', ...span, body: this.statements(token.children) };
    }
    if (token.text !== '(') {
      return token.type === 'word' ? { kind: 'name', ...span, name: token.text } : other(span);
    }
    const items = this._items(token);
    const [key, value] = items;
    if (key && value && items.length === 2) {
      return key.kind === 'pair'
        ? { kind: 'map', ...span, items }
        : { kind: 'pair', ...span, key, value };
    }
    return key && !value ? key : other(span, items);
  }

  private _string(token: IToken): Node {
    const [opening = '', prefix = '', quote = '"'] = /^(\w*)("""|")/.exec(token.text) ?? [];
    const isRaw = prefix === 'raw' || (quote.length === 3 && prefix === '');
    const style = { quote, isRaw, doubled: prefix && '$' };
    const parts: Node[] = [];
    let start = token.start + opening.length;
    for (const field of prefix ? token.text.matchAll(/\$(?:\$|\w+|\{[^}]*\})/g) : []) {
      const body = { start, end: token.start + field.index };
      if (field[0] !== '$$') {
        start = body.end + field[0].length;
        const inner = scalaTokens(this._source, { start: body.end + 1, end: start });
        // The interpolator f formats its values, so they are not followed.
        const value = prefix === 'f' ? [] : inner[0]?.type === 'group' ? inner[0].children : inner;
        parts.push({ kind: 'text', ...body, body, style }, this._expression(value));
      }
    }
    const body = { start, end: token.end - quote.length };
    return parts.length === 0
      ? { kind: 'text', ...spanOf([token]), body, style }
      : {
          kind: 'join',
          ...spanOf([token]),
          parts: [...parts, { kind: 'text', ...body, body, style }]
        };
  }
}
