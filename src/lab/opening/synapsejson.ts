// Opens a notebook that Synapse keeps as JSON, as a new `.ipynb` beside it.
import { PathExt } from '@jupyterlab/coreutils';

import { unusedName } from '../../core/code/names';
import { GesturesError } from '../../core/common/errors';
import { MAX_NOTEBOOK_MEGABYTES } from '../../core/common/limits';
import { readAllText } from '../../core/files/text';
import { printIpynb, toIpynb } from '../../core/notebooks/ipynb';
import type { IOpeningHost } from './host';

export async function openSynapseJson(path: string, host: IOpeningHost): Promise<void> {
  const { contents } = host.serviceManager;
  const file = await contents.get(path, { type: 'file', format: 'base64', content: true });
  const bytes = Uint8Array.from(atob(String(file.content)), letter => letter.charCodeAt(0));
  const source = { name: file.name, size: bytes.length, read: () => [bytes] };
  const text = await readAllText(source, MAX_NOTEBOOK_MEGABYTES);
  let content: string;
  try {
    content = printIpynb(toIpynb(text, 'notebook'));
  } catch (error) {
    throw error instanceof GesturesError
      ? new Error(host.trans.__('%1 cannot be opened: %2.', file.name, error.message))
      : error;
  }

  const folder = PathExt.dirname(path);
  const siblings = (await contents.get(folder, { content: true })).content as { name: string }[];
  const taken = siblings.flatMap(({ name }) => /^(.*)\.ipynb$/i.exec(name)?.[1] ?? []);
  const name = unusedName(file.name.replace(/\.json$/i, ''), taken);
  const target = PathExt.join(folder, `${name}.ipynb`);
  await contents.save(target, { type: 'file', format: 'text', content });
  await host.commands.execute('docmanager:open', { path: target });
}
