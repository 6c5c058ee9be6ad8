import { GesturesError } from '../common/errors';
import type { ISourceFile } from './text';

/** Browsers and Node both have it, but the language's own library does not declare it. */
declare const DecompressionStream: new (format: 'gzip') => {
  writable: {
    getWriter(): {
      write(bytes: Uint8Array): Promise<void>;
      close(): Promise<void>;
      abort(): Promise<void>;
    };
  };
  readable: {
    getReader(): { read(): Promise<{ value?: Uint8Array }>; cancel(): Promise<void> };
  };
};

/** A browser unpacks all that it is given at once, to as much as a thousand times the size. */
const INPUT_BYTES = 2 ** 14;

/** The file inside a gzip file, which can be read only from its start. */
export function unpacked(file: ISourceFile): ISourceFile {
  return { name: file.name, size: file.size, read: () => gunzip(file) };
}

async function* gunzip(file: ISourceFile): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const damaged = (): never => {
    throw new GesturesError(
      'invalid',
      `${file.name} cannot be unpacked: it is cut short, damaged, or several gzip files joined. Unpack it with gunzip, or get it again.`
    );
  };
  let failure: { error: unknown } | undefined;
  const feed = async (): Promise<void> => {
    for await (const bytes of file.read()) {
      for (let start = 0; start < bytes.length; start += INPUT_BYTES) {
        await writer.write(bytes.subarray(start, start + INPUT_BYTES)).catch(damaged);
      }
    }
    await writer.close().catch(damaged);
  };
  feed()
    .catch((error: unknown) => {
      failure = { error };
      return writer.abort();
    })
    .catch(() => undefined);
  const next = () =>
    reader.read().catch(() => {
      throw failure ? failure.error : damaged();
    });
  try {
    for (let piece = await next(); piece.value; piece = await next()) {
      yield piece.value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
