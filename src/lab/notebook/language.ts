import type { NotebookPanel } from '@jupyterlab/notebook';

import { KERNEL_NAMES } from '../../core/contract/kernelnames';
import { LANGUAGES, TARGETS, type HostLanguage, type Language } from '../../core/targets';

const MAGIC_LANGUAGES = new Map(
  Object.values(TARGETS).flatMap(({ magics }) =>
    magics ? LANGUAGES.map(language => [magics[language], language] as const) : []
  )
);

/** The language that a magic on a cell's first line switches to, on any target. */
export function magicLanguage(source: string): Language | undefined {
  // With one percent sign and more on its line, it is one of IPython's line magics.
  const magic = /^\s*(%%\w+(?!\S)|%\w+(?=[ \t]*(?:\r?\n|$)))/.exec(source)?.[1];
  return MAGIC_LANGUAGES.get(magic ?? '');
}

export function isOurKernel(name: string): boolean {
  return Object.values<string>(KERNEL_NAMES).includes(name);
}

/** The name of the kernel that a notebook has, or is about to have. */
export function kernelNameOf({ sessionContext, context }: NotebookPanel): string {
  return (
    sessionContext.session?.kernel?.name ??
    sessionContext.kernelPreference.name ??
    context.model.defaultKernelName
  );
}

/** The language of a notebook's cells that have no magic. */
export function notebookLanguage(panel: NotebookPanel): HostLanguage {
  const kernel = kernelNameOf(panel);
  if (isOurKernel(kernel)) {
    // The notebook's metadata lags behind a change of kernel.
    return kernel === KERNEL_NAMES.scala ? 'scala' : 'python';
  }
  return panel.context.model.defaultKernelLanguage.toLowerCase() === 'scala' ? 'scala' : 'python';
}

/** The MIME types by which JupyterLab knows the languages. */
export const MIME_TYPES: Record<Language, string> = {
  python: 'text/x-ipython',
  scala: 'text/x-scala',
  sql: 'text/x-sql'
};
