// Tells a file's format from its content, and loads the reader for it.
import { GesturesError } from '../common/errors';
import { unpacked } from './gzip';
import type { IItemSource, IReadOptions } from './reading';
import { readItems } from './readitems';
import { countLineEnds, readText, type ISourceFile, type TextSource } from './text';

/** How much of a file its format and layout are told from. */
const SAMPLE_LENGTH = 2 ** 17;

const SAVE_AS_CSV = 'Save the sheet as "CSV UTF-8", and import that';
const UNPACK = 'Unpack it, and import the file inside';
const REWRITE = 'Load it with Spark or pandas, and save it as Parquet';

/** Formats that are not read, by their first bytes in Latin-1. The first match counts. */
const OTHER_FORMATS: readonly (readonly [RegExp, string, string])[] = [
  [/^PK\p{Cc}{2}[^]*(?:xl\/|\[Content_Types\])/u, 'an Excel workbook (xlsx)', SAVE_AS_CSV],
  [/^PK\p{Cc}{2}[^]*opendocument\.spreadsheet/u, 'an OpenDocument sheet (ods)', SAVE_AS_CSV],
  [/^PK\p{Cc}{2}/u, 'a zip archive', UNPACK],
  [/^\xd0\xcf.\xe0/, 'an Excel workbook (xls, or one with a password)', SAVE_AS_CSV],
  [/^[^]{257}ustar[\0 ]/, 'a tar archive', UNPACK],
  [/^BZh\d1AY/, 'packed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'packed with xz', UNPACK],
  [/^\(\xb5\/\xfd/, 'packed with Zstandard', UNPACK],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^Obj\p{Cc}[^]*avro\./u, 'an Avro file', REWRITE],
  [/^ARROW1\0/, 'an Arrow file', REWRITE],
  [/^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)/i, 'XML or HTML', 'Save it as CSV or JSON']
];

const GZIP = /^\p{Cc}\x8b/u;
/** The mark is followed by a page or the footer, and not by the rest of a column's name. */
const PARQUET = /^PAR1(?![\t\n\r])\p{Cc}/u;

export async function openItems(file: ISourceFile, options: IReadOptions): Promise<IItemSource> {
  const start = await firstBytes(file);
  if (PARQUET.test(start)) {
    return (await import('./readparquet')).openParquet(file, options);
  }
  if (!GZIP.test(start)) {
    return openText(file, start, options);
  }
  const inner = unpacked(file);
  const innerStart = await firstBytes(inner);
  if (PARQUET.test(innerStart) || GZIP.test(innerStart)) {
    throw unread(file, `${GZIP.test(innerStart) ? 'gzip' : 'Parquet'} inside gzip`, UNPACK);
  }
  const source = await openText(inner, innerStart, options);
  return { ...source, format: `gzip of ${source.format}` };
}

async function openText(
  file: ISourceFile,
  start: string,
  options: IReadOptions
): Promise<IItemSource> {
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(start));
  if (other) {
    throw unread(file, other[1], other[2]);
  }
  const setting = options.nameOfSetting('encoding');
  const advice = `Name its encoding with ${setting}, such as windows-1252 for Excel's "CSV" in Western Europe and the Americas, or save the file as UTF-8.`;
  const text: TextSource = {
    name: file.name,
    read: () => readText(file, { encoding: options.encoding, advice })
  };
  let sample = '';
  for await (const piece of text.read()) {
    sample += piece;
    if (sample.length >= SAMPLE_LENGTH) {
      break;
    }
  }
  if (isJson(sample, file.name)) {
    return { format: 'JSON', read: () => readItems(text, options) };
  }
  const nul = options.encoding === undefined ? sample.indexOf('\0') : -1;
  if (nul >= 0) {
    throw new GesturesError(
      'invalid',
      `${file.name}, line ${1 + countLineEnds(sample.slice(0, nul + 1))}: this holds a NUL character, so the file may not be JSON, CSV or Parquet. If it is text, name its encoding with ${setting}, such as utf-8.`
    );
  }
  const { openCsv } = await import('./readcsv');
  return openCsv(text, { text: sample, isWhole: sample.length < SAMPLE_LENGTH }, options);
}

/** The name decides only whose error a doubtful file gets: `[id],[name]` may start a CSV. */
function isJson(sample: string, name: string): boolean {
  if (/^\s*(?:$|\{\s*["}]|\[\s*[{\]])/.test(sample)) {
    return true;
  }
  if (/\.(?:csv|tsv)(?:\.gz)?$/i.test(name) || /^\s*\[[^\]",]+\][,;\t|]/.test(sample)) {
    return false;
  }
  const isNamedSo = /\.(?:nd)?jsonl?(?:\.gz)?$/i.test(name);
  return (
    /^\s*[[{]|^[^"]*\{\s*"[^"]+"\s*:/.test(sample) || (isNamedSo && !/^\s*.*[,;\t|]/.test(sample))
  );
}

async function firstBytes(file: ISourceFile): Promise<string> {
  const wanted = 4096;
  let start = '';
  for await (const bytes of file.read()) {
    start += String.fromCharCode(...bytes.subarray(0, wanted));
    if (start.length >= wanted) {
      break;
    }
  }
  return start;
}

function unread(file: ISourceFile, format: string, step: string): GesturesError {
  return new GesturesError('invalid', `${file.name} is ${format}, which is not read. ${step}.`);
}
