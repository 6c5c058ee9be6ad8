import { openSource, type ISourceRequest } from '../importing/source';
import { fileOf } from './files';

type Request = Partial<ISourceRequest> & { name?: string; pieceBytes?: number };

/** What an import would make of a file. Messages name a setting as `--setting`. */
export async function readSource(content: string | Buffer, request: Request = {}) {
  const notes: string[] = [];
  const file = fileOf(request.name ?? 'data', content, request.pieceBytes);
  const source = await openSource(
    { file, api: 'nosql', ...request },
    { nameOfSetting: setting => `--${setting}`, onNote: text => notes.push(text) }
  );
  const entries = await Array.fromAsync(source.read());
  return {
    entries,
    items: entries.map(({ item }) => item),
    notes: notes.join('\n'),
    format: source.format
  };
}
