// A Parquet file's rows as items, a part of a row group at a time.
import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type RowGroup
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';

import { GesturesError, messageOf } from '../common/errors';
import { stringifyJson } from '../common/json';
import { quoted } from '../common/text';
import { rowConverter, withRawValues } from './parquetvalues';
import type { IItemSource, IReadOptions } from './reading';
import type { ISourceFile } from './text';

/** A row group that is larger than either is decoded in parts. */
const VALUES_AT_ONCE = 1_000_000;
const BYTES_AT_ONCE = 32 * 2 ** 20;

export async function openParquet(file: ISourceFile, options: IReadOptions): Promise<IItemSource> {
  const { buffer, explain } = bufferOf(file);
  const declared = await parquetMetadataAsync(buffer).catch(explain);
  const schema = parquetSchema(declared);
  const names = schema.children.map(({ element }) => element.name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) {
    explain(new Error(`two columns are named ${quoted(repeated)}`));
  }
  const metadata = withRawValues(declared);
  const itemOf = rowConverter(schema, options);
  return {
    format: 'Parquet',
    async *read() {
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const groupEnd = rowStart + Number(group.num_rows);
        const step = Math.min(rowsAtOnce(group), options.maxRows ?? Infinity);
        while (rowStart < groupEnd) {
          const rowEnd = Math.min(rowStart + step, groupEnd);
          let rows: unknown[][] = [];
          await parquetRead({
            file: buffer,
            metadata,
            compressors,
            utf8: false,
            rowStart,
            rowEnd,
            onComplete: (all: unknown[][]) => (rows = all)
          }).catch(explain);
          for (const [index, row] of rows.entries()) {
            const place = { line: rowStart + index + 1, unit: 'row' } as const;
            let item;
            try {
              item = itemOf(row);
            } catch (error) {
              throw new GesturesError(
                'invalid',
                `${file.name}, row ${place.line}: a value cannot be read (${messageOf(error)}).`
              );
            }
            yield { item, length: stringifyJson(item).length, ...place };
          }
          rowStart = rowEnd;
        }
      }
    }
  };
}

function rowsAtOnce({ columns, num_rows: rows, total_byte_size: bytes }: RowGroup): number {
  const values = columns.reduce(
    (sum, column) => sum + Number(column.meta_data?.num_values ?? 0),
    0
  );
  const parts = Math.max(1, values / VALUES_AT_ONCE, Number(bytes) / BYTES_AT_ONCE);
  return Math.ceil(Number(rows) / Math.ceil(parts));
}

/** The file as the library reads it, and how to tell the library's failures from the file's own. */
function bufferOf(file: ISourceFile): { buffer: AsyncBuffer; explain: (error: unknown) => never } {
  const ownFailures = new Set<unknown>();
  const slice = async (start: number, end = file.size): Promise<ArrayBuffer> => {
    const whole = new Uint8Array(Math.min(end, file.size) - start);
    let filled = 0;
    try {
      for await (const bytes of whole.length > 0 ? file.read(start, start + whole.length) : []) {
        whole.set(bytes, filled);
        filled += bytes.length;
      }
    } catch (error) {
      ownFailures.add(error);
      throw error;
    }
    return whole.buffer;
  };
  const explain = (error: unknown): never => {
    throw ownFailures.has(error)
      ? error
      : new GesturesError(
          'invalid',
          `${file.name} cannot be read as Parquet (${messageOf(error)}). If it is not cut short, load it with Spark or pandas and save it again.`
        );
  };
  return { buffer: { byteLength: file.size, slice }, explain };
}
