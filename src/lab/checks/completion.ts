import type { CompletionHandler } from '@jupyterlab/completer';
import { Text } from '@jupyterlab/coreutils';

import type { NotebookChecker } from './checker';

/** JupyterLab's completer counts code points, where everything else counts UTF-16 units. */
export async function complete(
  { text, offset }: CompletionHandler.IRequest,
  checker: NotebookChecker | undefined
): Promise<CompletionHandler.ICompletionItemsReply> {
  const found = await checker?.complete(Text.charIndexToJsIndex(offset, text));
  if (!found) {
    return { start: offset, end: offset, items: [] };
  }
  return {
    start: Text.jsIndexToCharIndex(found.start, text),
    end: Text.jsIndexToCharIndex(found.end, text),
    items: found.items.map(({ label, type, help }) => ({ label, type, documentation: help }))
  };
}
