import type { ISourceFile } from '../files/text';

const PIECE_BYTES = 2 ** 18;

export function fileOf(
  name: string,
  content: string | Buffer,
  pieceBytes = PIECE_BYTES
): ISourceFile {
  const bytes = Buffer.from(content);
  return {
    name,
    size: bytes.length,
    *read(from = 0, end = bytes.length) {
      for (let start = from; start < end; start += pieceBytes) {
        yield bytes.subarray(start, Math.min(start + pieceBytes, end));
      }
    }
  };
}
