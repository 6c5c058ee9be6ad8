// Importing the linked services of Synapse and Data Factory, for the command line and the panel.
import { GesturesError } from '../common/errors';
import { MAX_LINK_FILE_MEGABYTES } from '../common/limits';
import { quoted } from '../common/text';
import type { Caller, LinkSummary } from '../contract/routes';
import { readLinkFile, type IFoundLink } from '../files/linkedservices';
import { readAllText, type ISourceFile } from '../files/text';

export interface ILinkFile extends ISourceFile {
  /** Whether it came with a folder. Such a file is at fault only if it is about Cosmos DB. */
  readonly isInFolder?: boolean;
}

export interface ILinksImported {
  readonly imported: LinkSummary[];
  /** The names of those that were there already, exactly so. */
  readonly unchanged: string[];
  /** How many files, or entries of a list, are of other types. */
  readonly skipped: number;
  /** Each with its file, line and cause. They do not stop the others. */
  readonly failures: string[];
}

export async function importLinks(
  files: readonly ILinkFile[],
  options: { call: Caller; replace?: boolean; onProgress?: (filesRead: number) => void }
): Promise<ILinksImported> {
  const { call, replace, onProgress } = options;
  const result = {
    imported: [] as LinkSummary[],
    unchanged: [] as string[],
    skipped: 0,
    failures: [] as string[]
  };
  const found: (IFoundLink & { file: string })[] = [];
  const vaults: Record<string, string> = {};
  for (const [index, file] of files.entries()) {
    onProgress?.(index);
    try {
      const content = await read(file);
      found.push(...content.links.map(link => ({ ...link, file: file.name })));
      Object.assign(vaults, content.vaults);
      result.skipped += content.others;
    } catch (error) {
      result.failures.push(userFault(error));
    }
  }
  for (const { file, line, ...definition } of found) {
    try {
      const { link, isUnchanged } = await call('links/import', { ...definition, vaults, replace });
      if (isUnchanged) {
        result.unchanged.push(link.name);
      } else {
        result.imported.push(link);
      }
    } catch (error) {
      const place = `${file}, line ${line}`;
      result.failures.push(
        `${place}: ${quoted(definition.name)} was not imported. ${userFault(error)}`
      );
    }
  }
  return result;
}

async function read(file: ILinkFile): Promise<ReturnType<typeof readLinkFile>> {
  const other = { links: [], vaults: {}, others: 1 };
  const isJson = /\.json$/i.test(file.name);
  if (file.isInFolder && (!isJson || file.size > MAX_LINK_FILE_MEGABYTES * 2 ** 20)) {
    return other;
  }
  const text = await readAllText(file, MAX_LINK_FILE_MEGABYTES);
  const mayBeOther = file.isInFolder === true || !isJson;
  return mayBeOther && !/"(CosmosDb|AzureKeyVault)/i.test(text)
    ? other
    : readLinkFile(file.name, text);
}

/** A fault of the service, such as a damaged list of linked services, ends the import instead. */
function userFault(error: unknown): string {
  if (error instanceof GesturesError && ['invalid', 'conflict'].includes(error.code)) {
    return error.message;
  }
  throw error;
}
