import type { Expression, IInput, IQuery, Selection } from './ast';
import { lastName } from './builders';

/** Query text that parses back to the same expression. */
export function print(expression: Expression): string {
  switch (expression.kind) {
    case 'literal': {
      const { value } = expression;
      if (typeof value === 'string') {
        return quote(value);
      }
      return typeof value === 'object' ? JSON.stringify(value) : String(value);
    }
    case 'parameter':
    case 'identifier':
      return expression.name;
    case 'member':
      return `${print(expression.target)}[${print(expression.key)}]`;
    case 'array':
      return `[${printAll(expression.elements)}]`;
    case 'object':
      return printObject(expression.properties.map(({ name, value }) => [name, print(value)]));
    case 'unary':
      return `(${expression.operator} ${print(expression.operand)})`;
    case 'binary':
      return `(${print(expression.left)} ${expression.operator} ${print(expression.right)})`;
    case 'in':
      return `(${print(expression.operand)} IN (${printAll(expression.list)}))`;
    case 'between': {
      const { operand, low, high } = expression;
      return `(${print(operand)} BETWEEN ${print(low)} AND ${print(high)})`;
    }
    case 'conditional': {
      const { test, whenTrue, otherwise } = expression;
      return `(${print(test)} ? ${print(whenTrue)} : ${print(otherwise)})`;
    }
    case 'like': {
      const { operand, pattern, escape } = expression;
      return `(${print(operand)} LIKE ${print(pattern)}${escape ? ` ESCAPE ${print(escape)}` : ''})`;
    }
    case 'subquery':
      return `${expression.form === 'scalar' ? '' : expression.form}(${printQuery(expression.query)})`;
    case 'call':
      return `${expression.name}(${printAll(expression.args)})`;
  }
}

export function printQuery(query: IQuery): string {
  const { distinct, top, selection, window } = query;
  return [
    'SELECT',
    distinct && 'DISTINCT',
    top && `TOP ${print(top)}`,
    printSelection(selection),
    printClauses(query),
    window && `OFFSET ${print(window.offset)} LIMIT ${print(window.limit)}`
  ]
    .filter(Boolean)
    .join(' ');
}

/** The clauses from FROM to ORDER BY, with any further filters. */
export function printClauses(query: IQuery, filters: string[] = []): string {
  const { from, where, groupBy, orderBy } = query;
  const clause = (keyword: string, parts: string[], separator = ', '): string[] =>
    parts.length > 0 ? [`${keyword} ${parts.join(separator)}`] : [];
  const order = orderBy.map(key => `${print(key.value)} ${key.descending ? 'DESC' : 'ASC'}`);
  return [
    ...clause('FROM', from.map(printInput), ' JOIN '),
    ...clause('WHERE', where ? [...filters, print(where)] : filters, ' AND '),
    ...clause('GROUP BY', groupBy.map(print)),
    ...clause('ORDER BY', order)
  ].join(' ');
}

function printSelection(selection: Selection): string {
  if (selection.kind === 'star') {
    return '*';
  }
  return `VALUE ${print(selection.kind === 'value' ? selection.value : { ...selection, kind: 'object' })}`;
}

function printInput({ alias, collection, iterates }: IInput): string {
  if (alias === undefined || (!iterates && alias === lastName(collection))) {
    return print(collection);
  }
  return iterates ? `${alias} IN ${print(collection)}` : `${print(collection)} AS ${alias}`;
}

export function printObject(properties: (readonly [name: string, text: string])[]): string {
  return `{${properties.map(([name, text]) => `${quote(name)}: ${text}`).join(', ')}}`;
}

function printAll(expressions: Expression[]): string {
  return expressions.map(print).join(', ');
}

/** Braces are escaped, so that no string is mistaken for a placeholder that the SDKs fill in. */
function quote(text: string): string {
  return JSON.stringify(text).replaceAll('{', '\\u007b');
}
