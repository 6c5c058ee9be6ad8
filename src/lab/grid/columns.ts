import { columnsOf } from '../../core/common/csv';
import { isJsonObject, type JsonValue } from '../../core/common/json';
import type { ColumnPath } from '../../core/gestures/rowview';
import { isNested, isNumber, timeOf, untagged, valueAt, type CellValue } from './values';

export type ColumnKind = 'number' | 'boolean' | 'time' | 'text' | 'object' | 'array' | 'mixed';

export interface IGridColumn {
  /** Tells paths apart, where labels may be alike. */
  readonly key: string;
  readonly path: ColumnPath;
  readonly label: string;
  readonly kind: ColumnKind;
  /** The type that its DataFrame declares. */
  readonly type?: string;
  /** Its first values that are neither null nor missing. */
  readonly sample: readonly JsonValue[];
}

export interface IDeclaredColumn {
  readonly name: string;
  readonly type: string;
}

const SAMPLE_SIZE = 200;

export function keyOf(path: ColumnPath): string {
  return JSON.stringify(path);
}

export function labelOf(path: ColumnPath): string {
  return path.join('.');
}

/** The declared columns or, with none, every property of the items, `id` first. */
export function topColumns(
  items: readonly JsonValue[],
  declared?: readonly IDeclaredColumn[]
): IGridColumn[] {
  if (declared) {
    return declared.map(({ name, type }) => ({ ...describe(items, [name]), type }));
  }
  return columnsOf(items)
    .sort((a, b) => Number(b === 'id') - Number(a === 'id'))
    .map(name => describe(items, [name]));
}

/** The columns, with a column for each member in place of each object that `opens` accepts. */
export function expandColumns(
  items: readonly JsonValue[],
  columns: readonly IGridColumn[],
  opens: (column: IGridColumn) => boolean
): IGridColumn[] {
  return columns.flatMap(column => {
    if (column.kind !== 'object' || !opens(column)) {
      return column;
    }
    const objects = items.map(item => valueAt(item, column.path)).filter(isJsonObject);
    const members = columnsOf(objects).map(name => describe(items, [...column.path, name]));
    return members.length > 0 ? expandColumns(items, members, opens) : column;
  });
}

function describe(items: readonly JsonValue[], path: ColumnPath): IGridColumn {
  const sample: JsonValue[] = [];
  for (const item of items) {
    const value = valueAt(item, path);
    if (value !== undefined && value !== null && sample.push(value) === SAMPLE_SIZE) {
      break;
    }
  }
  const kinds = new Set(sample.map(kindOf));
  if (kinds.has('text')) {
    kinds.delete('time');
  }
  const [kind = 'mixed'] = kinds.size === 1 ? kinds : [];
  return { key: keyOf(path), path, label: labelOf(path), kind, sample };
}

function kindOf(tagged: CellValue): ColumnKind {
  if (isNested(tagged)) {
    return Array.isArray(tagged) ? 'array' : 'object';
  }
  const value = untagged(tagged);
  if (typeof value === 'string') {
    return timeOf(value) === undefined ? 'text' : 'time';
  }
  return isNumber(value) ? 'number' : 'boolean';
}
