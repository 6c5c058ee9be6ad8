import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';

import { decodeLiteral } from './literals';
import type { ICode, IReading, IWritten } from './model';
import { UNKNOWN_TEXT, sliceText } from './text';

/** Read the settings under `conf` in the JSON of a `%%configure` cell. */
export function readConfigure(code: ICode, reading: IReading): void {
  const start = code.value.indexOf('{');
  const root = start < 0 ? undefined : parseTree(' '.repeat(start) + code.value.slice(start));
  const conf = root && findNodeAtLocation(root, ['conf']);
  for (const property of conf?.type === 'object' ? (conf.children ?? []) : []) {
    const [name, value] = property.children ?? [];
    if (name && value) {
      const span = { code, start: name.offset, end: value.offset + value.length };
      const entry = {
        ...span,
        name: written(code, name),
        value: written(code, value),
        form: 'item'
      } as const;
      reading.settings.push({ entry, isLate: false });
    }
  }
}

function written(code: ICode, { type, offset: start, length }: Node): IWritten {
  const end = start + length;
  const expression = { code, start, end };
  if (type === 'number' || type === 'boolean') {
    return {
      ...expression,
      text: sliceText(code, start, end),
      literal: { ...expression, isQuoted: false }
    };
  }
  if (type !== 'string' || length < 2 || code.value[end - 1] !== '"') {
    return { ...expression, text: UNKNOWN_TEXT };
  }
  const text = decodeLiteral(code, { start: start + 1, end: end - 1 }, { quote: '"' });
  return { ...expression, text, literal: { ...expression, isQuoted: true } };
}
