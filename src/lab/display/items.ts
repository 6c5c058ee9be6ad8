// From the text cells of a kernel's table to the grid's typed items.
import { parseJson, type JsonValue } from '../../core/common/json';
import type { TableOutput } from '../../core/contract/kernel';
import type { IDeclaredColumn } from '../grid/columns';

export function itemsOf(table: TableOutput): { items: JsonValue[]; columns: IDeclaredColumn[] } {
  // A join can leave two columns with one name.
  const taken = new Set<string>();
  const columns = table.columns.map(column => {
    let { name } = column;
    for (let count = 2; taken.has(name); count++) {
      name = `${column.name} (${count})`;
    }
    taken.add(name);
    return { name, type: column.type, read: readerOf(column) };
  });
  const items = table.rows.map(row =>
    Object.fromEntries(
      columns.map(({ name, read }, index) => {
        const text = row[index] ?? null;
        return [name, text === null ? null : read(text)];
      })
    )
  );
  return { items, columns };
}

function readerOf({ type, numeric }: TableOutput['columns'][number]): (text: string) => JsonValue {
  if (numeric) {
    return type === 'double' || type === 'float' ? readDouble : readExactNumber;
  }
  if (type === 'boolean') {
    return text => text === 'true';
  }
  return /^(?:struct|array|map)</.test(type) ? readNested : text => text;
}

/** JSON has no NaN or Infinity, so these take the tag that MongoDB's have. */
function readDouble(text: string): JsonValue {
  return Number.isFinite(Number(text)) ? Number(text) : { $numberDouble: text };
}

function readExactNumber(text: string): JsonValue {
  const digits = text.includes('.') ? text.replace(/\.?0*$/, '') : text;
  if (/^-?\d+$/.test(digits)) {
    return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
  }
  return String(Number(digits)) === digits ? Number(digits) : { $numberDecimal: digits };
}

/** JSON that the kernel has cut stays text. */
function readNested(text: string): JsonValue {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}
