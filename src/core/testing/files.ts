import type { ISourceFile } from '../files/text';

const PIECE_BYTES = 2 ** 18;

export function fileOf(name: string, content: string | Buffer): ISourceFile {
  const bytes = Buffer.from(content);
  return {
    name,
    size: bytes.length,
    *read() {
      for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
        yield bytes.subarray(start, start + PIECE_BYTES);
      }
    }
  };
}
