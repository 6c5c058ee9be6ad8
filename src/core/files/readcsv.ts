// A CSV or TSV file's rows as items. It is read once beforehand, to find the columns' types.
import { GesturesError } from '../common/errors';
import type { JsonValue } from '../common/json';
import { countOf, quoted } from '../common/text';
import { filledWidth, findLayout, isSpaced, type ILayout, type ISample } from './csvlayout';
import { rowsBelow, type IRow } from './csvrows';
import { ColumnType, findDecimalMark } from './csvtypes';
import type { IItemSource, IReadOptions } from './reading';
import type { TextSource } from './text';

const TOTAL = /^(?:(?:grand |sub)?totals?|totale|sum|summe|gesamt):?$/i;
/** What Markdown puts around a table that was copied from a chat or a page. */
const FENCE = '```';

interface IColumn {
  readonly name: string;
  readonly type: ColumnType;
}

export async function openCsv(
  file: TextSource,
  sample: ISample,
  options: IReadOptions
): Promise<IItemSource> {
  const layout = findLayout(file.name, sample, options);
  const { dialect, header } = layout;
  const columns = await surveyColumns(file, layout, options);
  const types = columns.map(({ type }) => type);
  const mark = options.decimal ?? findDecimalMark(file.name, types, dialect.separator, options);
  if (mark === ',' && !options.decimal) {
    options.onNote('Numbers are read with a decimal comma.');
  }
  const trims = isSpaced(header.fields);
  return {
    format: dialect.separator === '\t' ? 'TSV' : `CSV separated by ${quoted(dialect.separator)}`,
    async *read() {
      for await (const rows of rowsBelow(header.line, file, dialect, options)) {
        for (const row of rows.filter(one => !repeatsHeader(one, layout) && !isFence(one))) {
          const entries: [string, JsonValue][] = [];
          let length = 0;
          for (const [index, field] of row.fields.entries()) {
            const column = columns[index];
            if (column && field.trim() !== '') {
              entries.push([column.name, column.type.valueOf(trims ? field.trim() : field, mark)]);
              // JSON's escapes can double a field, on top of UTF-8.
              length += 2 * field.length + column.name.length + 6;
            }
          }
          yield { item: Object.fromEntries(entries), line: row.line, length };
        }
      }
    }
  };
}

async function surveyColumns(
  file: TextSource,
  layout: ILayout,
  options: IReadOptions
): Promise<IColumn[]> {
  const { dialect, header } = layout;
  const given = header.fields.map(name => name.replace('\uFEFF', '').trim());
  const taken = new Set(given);
  const columns: IColumn[] = [];
  const addColumn = (): IColumn => {
    const name = nameAt(columns.length, given, taken);
    const column = { name, type: new ColumnType(options.isText(name)) };
    columns.push(column);
    return column;
  };
  given.forEach(addColumn);
  const width = filledWidth(header);
  const short = { count: 0, line: 0 };
  let repeats = 0;
  let count = 0;
  let last: IRow | undefined;
  for await (const rows of rowsBelow(header.line, file, dialect, options)) {
    for (const row of rows.filter(one => !isFence(one))) {
      if (repeatsHeader(row, layout)) {
        repeats++;
        continue;
      }
      last = row;
      const filled = filledWidth(row);
      if (filled > given.length && options.headerLine === undefined) {
        throw tooLong(file.name, row, layout, options);
      }
      if (row.fields.length < width) {
        short.count++;
        short.line ||= row.line;
      }
      for (let index = 0; index < filled; index++) {
        const text = row.fields[index]?.trim();
        const { type } = columns[index] ?? addColumn();
        if (text) {
          type.add(text, row.line);
        }
      }
    }
    count += rows.length;
    if (count >= (options.maxRows ?? Infinity)) {
      break;
    }
  }

  noteColumns(columns, given, options);
  if (last && TOTAL.test(last.fields[0]?.trim() ?? '')) {
    options.onNote(
      `warning: Line ${last.line} looks like a row of totals, and becomes an item too.`
    );
  }
  if (short.count > 0) {
    options.onNote(
      `warning: ${countOf(short.count, 'row')} had fewer fields than the header, first on line ${short.line}. The last columns are left out there.`
    );
  }
  if (repeats > 0) {
    options.onNote(`Left out ${countOf(repeats, 'row')} in which the header is repeated.`);
  }
  return columns;
}

function noteColumns(
  columns: readonly IColumn[],
  given: readonly string[],
  options: IReadOptions
): void {
  for (const [index, { name, type }] of given.length > 0 ? columns.entries() : []) {
    if (type.count > 0 && name !== given[index]) {
      const cause = given[index] ? `repeats the name ${quoted(given[index])}` : 'has no name';
      options.onNote(`warning: Column ${index + 1} ${cause}, and becomes ${quoted(name)}.`);
    }
  }
  for (const {
    name,
    type: { oddValue }
  } of columns) {
    if (oddValue) {
      options.onNote(
        `warning: The column ${quoted(name)} stays text, because of ${quoted(oddValue.text)} on line ${oddValue.line}.`
      );
    }
  }
}

/** A column's own name, or else one that no other has. */
function nameAt(index: number, given: readonly string[], taken: Set<string>): string {
  const own = given[index] ?? '';
  if (own !== '' && given.indexOf(own) === index) {
    return own;
  }
  const stem = own || `column${index + 1}`;
  let name = stem;
  for (let suffix = 2; taken.has(name); suffix++) {
    name = `${stem}_${suffix}`;
  }
  taken.add(name);
  return name;
}

/** As in files that were joined. In a single column it could as well be a value. */
function repeatsHeader({ fields }: IRow, { header }: ILayout): boolean {
  return (
    header.fields.length > 1 &&
    header.fields.every((name, index) => name.trim() === fields[index]?.trim())
  );
}

function isFence({ fields }: IRow): boolean {
  return fields.length === 1 && fields[0] === FENCE;
}

function tooLong(file: string, row: IRow, { header }: ILayout, options: IReadOptions): Error {
  return new GesturesError(
    'invalid',
    `${file}, line ${row.line}: this row has ${filledWidth(row)} fields, and the header on line ${header.line} has ${header.fields.length}. Put quotes around a field that holds the separator, or name another with ${options.nameOfSetting('separator')}. To keep the extra fields as columns of their own, set ${options.nameOfSetting('headerLine')} to ${header.line}.`
  );
}
