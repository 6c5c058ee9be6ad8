// Decodes a row group a few pages at a time. The library's own reader decodes each nested column
// whole, which takes gigabytes for the million rows that pyarrow puts in a group.
import type { AsyncBuffer, ColumnMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { assembleNested } from 'hyparquet/src/assemble.js';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS, convert } from 'hyparquet/src/convert.js';
import { getTreePath } from 'hyparquet/src/schema.js';

import { quoted } from '../common/text';

const VALUES_AT_ONCE = 50_000;
const BYTES_AT_ONCE = 8 * 2 ** 20;

/** The group's rows in batches. A row has a value for each top-level column. */
export async function* rowsOfGroup(
  file: AsyncBuffer,
  group: RowGroup,
  schema: SchemaTree
): AsyncGenerator<unknown[][]> {
  const total = Number(group.num_rows);
  const leaves = new Map<string, (count: number) => unknown[]>();
  let values = 0;
  for (const { meta_data: column } of total > 0 ? group.columns : []) {
    if (!column) {
      throw new Error('a column is encrypted, or lies in another file');
    }
    // Some writers give 0 for a dictionary that they do not have.
    const start = Number(column.dictionary_page_offset ?? 0) || Number(column.data_page_offset);
    const chunk = await file.slice(start, start + Number(column.total_compressed_size));
    const path = column.path_in_schema;
    if (leaves.has(path.join('.'))) {
      throw new Error(`two columns are named ${quoted(path.join('.').replaceAll('\0', '.'))}`);
    }
    leaves.set(path.join('.'), leafReader(chunk, column, getTreePath(schema, path)));
    values += Number(column.num_values);
  }
  const parts = Math.max(1, values / VALUES_AT_ONCE, Number(group.total_byte_size) / BYTES_AT_ONCE);
  const step = Math.ceil(total / parts);
  for (let done = 0; done < total; done += step) {
    const count = Math.min(step, total - done);
    const batch = new Map([...leaves].map(([path, take]) => [path, take(count)]));
    const columns = schema.children.map(column => {
      assembleNested(batch, column, DEFAULT_PARSERS);
      const assembled = batch.get(column.element.name);
      if (assembled?.length !== count) {
        throw new Error('a column has too few values');
      }
      return assembled;
    });
    yield Array.from({ length: count }, (_, row) => columns.map(column => column[row]));
  }
}

/** Returns a function that takes the next rows of one leaf column. */
function leafReader(
  chunk: ArrayBuffer,
  column: ColumnMetaData,
  schemaPath: SchemaTree[]
): (count: number) => unknown[] {
  const reader = { view: new DataView(chunk), offset: 0 };
  const decoder = {
    ...column,
    pathInSchema: column.path_in_schema,
    element: schemaPath.at(-1)?.element ?? { name: '' },
    schemaPath,
    parsers: DEFAULT_PARSERS,
    compressors,
    utf8: false
  };
  const rows: unknown[] = [];
  let dictionary: ReturnType<typeof convert> | undefined;
  return count => {
    // A row may go on in the next page, so it is whole only once another follows it.
    while (rows.length <= count && reader.offset < chunk.byteLength - 1) {
      const header = parquetHeader(reader);
      if (!(header.compressed_page_size >= 0)) {
        throw new Error('a page is damaged');
      }
      const { data = [] } = readPage(reader, header, decoder, dictionary, rows, 0);
      if (header.type === 'DICTIONARY_PAGE') {
        dictionary = convert(data, decoder);
      } else if (data !== rows) {
        for (const value of data) {
          rows.push(value);
        }
      }
    }
    return rows.splice(0, count);
  };
}
