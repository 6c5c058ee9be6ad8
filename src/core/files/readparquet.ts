// A Parquet file's rows as items.
import { parquetMetadataAsync, parquetSchema, type AsyncBuffer } from 'hyparquet';

import { GesturesError, messageOf } from '../common/errors';
import { stringifyJson } from '../common/json';
import { rowsOfGroup } from './parquetpages';
import { rowConverter, withRawValues } from './parquetvalues';
import type { IItemSource, IReadOptions } from './reading';
import type { ISourceFile } from './text';

export async function openParquet(file: ISourceFile, options: IReadOptions): Promise<IItemSource> {
  const { buffer, explain } = bufferOf(file);
  const declared = await parquetMetadataAsync(buffer).catch(explain);
  const raw = withRawValues(declared);
  const itemOf = rowConverter(parquetSchema(declared), options);
  const schema = parquetSchema(raw);
  return {
    format: 'Parquet',
    async *read() {
      let line = 0;
      try {
        for (const group of raw.row_groups) {
          for await (const rows of rowsOfGroup(buffer, group, schema)) {
            for (const item of rows.map(itemOf)) {
              yield { item, length: stringifyJson(item).length, line: ++line, unit: 'row' };
            }
          }
        }
      } catch (error) {
        explain(error);
      }
    }
  };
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
