// Evaluates string literals, concatenation and formatting.
import { hostString } from '../code/quoting';
import { escapeLiteral } from './literals';
import type { ICode } from './model';
import type { ITextValue, Value } from './scope';
import type { Node } from './syntax';
import { HOLE, UNKNOWN_TEXT, joinTexts, withHoles, type ISpan, type IText } from './text';

const PERCENT_FIELDS = /%(\(\w*\))?[-\d.]*[a-z%]/g;

function textValue(text: IText): ITextValue {
  return { kind: 'text', text };
}

export function textOf(value: Value): IText {
  return value?.kind === 'text' ? value.text : UNKNOWN_TEXT;
}

function isString(value: Value): boolean {
  return value?.kind === 'text' && value.literal?.isQuoted !== false;
}

/** A template, whose fields are unknown and whose marks must be doubled in text put into it. */
function template(text: IText, fields: RegExp, marks: RegExp): ITextValue {
  const { value } = withHoles(text, fields);
  return textValue({
    value,
    locate(start, end) {
      // Taking a field out would give its argument to the next one.
      const spot = value.slice(start, end).includes(HOLE) ? undefined : text.locate(start, end);
      return spot && { ...spot, escape: plain => spot.escape(plain.replace(marks, '$&$&')) };
    }
  });
}

/** Text that a variable brings into a string. Replacing all of it must leave the variable alone. */
function broughtIn(text: IText, code: ICode, span: ISpan, spell: (text: string) => string): IText {
  return {
    value: text.value,
    locate(start, end) {
      const spot = start === 0 && end === text.value.length && code.locate(span.start, span.end);
      return spot
        ? { ...spot, escape: plain => spot.escape(spell(plain)) }
        : text.locate(start, end);
    }
  };
}

/** Strings side by side, or an interpolated string, whose fields stand between pieces of text. */
export function joinedString(code: ICode, parts: readonly Node[], values: readonly Value[]): Value {
  const texts = values.map(textOf).map((text, index) => {
    const [before, part, after] = [parts[index - 1], parts[index], parts[index + 1]];
    return before?.kind === 'text' &&
      after?.kind === 'text' &&
      before.style.doubled &&
      part?.kind !== 'text'
      ? broughtIn(text, code, { start: before.body.end, end: after.body.start }, plain =>
          escapeLiteral(plain, before.style)
        )
      : text;
  });
  return textValue(joinTexts(texts));
}

export function stringOperation(
  code: ICode,
  { operator, ...operands }: Node & { kind: 'binary' },
  left: Value,
  right: Value
): Value {
  const operand = (node: Node, value: Value): IText =>
    node.kind === 'name' || node.kind === 'index'
      ? broughtIn(textOf(value), code, node, plain =>
          hostString(plain, code.language === 'python' ? 'python' : 'scala')
        )
      : textOf(value);
  if (operator === '+' && (isString(left) || isString(right))) {
    return textValue(joinTexts([operand(operands.left, left), operand(operands.right, right)]));
  }
  return operator === '%' && isString(left)
    ? template(textOf(left), PERCENT_FIELDS, /%/g)
    : undefined;
}

export function stringMethod(text: IText, method: string, language: ICode['language']): Value {
  if (method === 'format') {
    return language === 'python'
      ? template(text, /\{[^{}]*\}|[{}]/g, /[{}]/g)
      : template(text, PERCENT_FIELDS, /%/g);
  }
  // Spaces in place of the margin keep every offset, and mean the same in SQL.
  return method === 'stripMargin'
    ? textValue({ ...text, value: text.value.replace(/^([ \t]*)\|/gm, '$1 ') })
    : undefined;
}
