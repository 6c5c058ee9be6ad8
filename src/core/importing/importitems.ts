// Importing a file's items, for the command line and the panel alike.
import { APIS } from '../apis';
import { API_CODE } from '../apis/sparkcode';
import { GesturesError } from '../common/errors';
import { checkKeyPaths } from '../common/itemrules';
import { quoted } from '../common/text';
import type { Caller, ContainerAddress, ContainerInfo } from '../contract/routes';
import type { IFileSettings } from '../files/reading';
import type { IImportNotes } from '../files/refusals';
import type { ISourceFile } from '../files/text';
import type { IIdChoice } from './ids';
import { openSource, type SourceHost } from './source';
import { writeItems, type IWritten } from './write';

export const DEFAULT_KEY = ['/id'];

interface IImportRequest extends ContainerAddress, IIdChoice, IFileSettings {
  readonly file: ISourceFile;
  /** Of a new container. An existing one must have the same. */
  readonly partitionKey?: string[];
}

/** Finding a CSV file's types and checking count bytes, and writing counts items. */
export interface IImportProgress {
  readonly stage: 'typing' | 'checking' | 'writing';
  readonly done: number;
  readonly total: number;
}

export interface IImportHost extends IImportNotes, SourceHost {
  readonly call: Caller;
  /** What this throws ends the import. */
  readonly onProgress: (progress: IImportProgress) => void;
}

/** Check the whole file, create the container if it is missing, and upsert the items. */
export async function importItems(request: IImportRequest, host: IImportHost): Promise<IWritten> {
  const { link, container, file } = request;
  const { call } = host;
  const address = { link, container };
  checkKeyPaths(request.partitionKey ?? DEFAULT_KEY);
  // Or these would show only once the whole file was read.
  const { api, isPlainServer, readOnly } = await call('links/describe', { name: link });
  if (readOnly) {
    throw new GesturesError(
      'forbidden',
      `The linked service ${quoted(link)} is read-only. Edit it to allow writes.`
    );
  }
  const { isSharded: areDocuments, createGesture } = APIS[api];
  const wanted = areDocuments && isPlainServer ? undefined : request.partitionKey;
  if (wanted !== request.partitionKey) {
    host.onNote('warning: The partition key is not used, because this server is not Cosmos DB.');
  }
  const existing = await existingContainer(call, address, wanted);
  if (createGesture && !existing) {
    // Fails, and says how a table is made.
    await createContainer(host, address, DEFAULT_KEY);
  }
  const partitionKey = existing?.partitionKey ?? wanted ?? (areDocuments ? [] : DEFAULT_KEY);
  let stage: IImportProgress['stage'] = 'typing';
  const onRead = (done: number): void => {
    if (stage !== 'writing') {
      host.onProgress({ stage, done, total: file.size });
    }
  };
  const source = await openSource({ ...request, file: watched(file, onRead), api, existing }, host);
  stage = 'checking';
  const total = await API_CODE[api].checkImport(file.name, source.read(), partitionKey, host);
  stage = 'writing';
  if (!existing) {
    await createContainer(host, address, partitionKey);
  }
  return writeItems(host, address, { file: file.name, total, areDocuments }, source.read());
}

function watched(file: ISourceFile, onRead: (offset: number) => void): ISourceFile {
  return {
    name: file.name,
    size: file.size,
    async *read(start, end) {
      let done = start ?? 0;
      for await (const bytes of file.read(start, end)) {
        onRead(done);
        done += bytes.length;
        yield bytes;
      }
    }
  };
}

/** The container, if it exists. Throws if another partition key is wanted. */
async function existingContainer(
  call: Caller,
  address: ContainerAddress,
  wanted?: string[]
): Promise<ContainerInfo | undefined> {
  let info: ContainerInfo;
  try {
    info = await call('containers/describe', address);
  } catch (error) {
    if (error instanceof GesturesError && error.code === 'not-found') {
      return undefined;
    }
    throw error;
  }
  const paths = info.partitionKey;
  if (wanted && JSON.stringify(wanted) !== JSON.stringify(paths)) {
    throw new GesturesError(
      'conflict',
      `${quoted(address.container)} exists with ${keyText(paths)}, which cannot become ${wanted.join(', ')}. Nothing was written.`
    );
  }
  return info;
}

async function createContainer(
  { call, onNote }: IImportHost,
  address: ContainerAddress,
  partitionKey: string[]
): Promise<void> {
  try {
    await call('containers/create', { ...address, partitionKey });
  } catch (error) {
    // Another import may have made it since.
    const isTaken = error instanceof GesturesError && error.code === 'conflict';
    if (isTaken && (await existingContainer(call, address, partitionKey))) {
      return;
    }
    throw error;
  }
  onNote(`Created ${quoted(address.container)} with ${keyText(partitionKey)}.`);
}

function keyText(paths: readonly string[]): string {
  return paths.length > 0 ? `the partition key ${paths.join(', ')}` : 'no partition key';
}
