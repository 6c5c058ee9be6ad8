// Which linked service or container a command is about.
import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';

import type { ContainerAddress } from '../../core/contract/routes';

export const ROW_CLASS = 'jp-CosmosRow';

/** For a command's `describedBy`. */
export const LINK_ARGUMENT = {
  link: { type: 'string', description: 'The linked service. By default, the right-clicked one.' }
};

export const CONTAINER_ARGUMENTS = {
  ...LINK_ARGUMENT,
  container: { type: 'string', description: 'The container. By default, the right-clicked one.' }
};

export function rightClickedRow(app: JupyterFrontEnd): HTMLElement | undefined {
  return app.contextMenuHitTest(node => node.classList.contains(ROW_CLASS));
}

/** Whether the command is for a row that has a store and no container that can be reached. */
export function isStoreOnly(app: JupyterFrontEnd, args: ReadonlyPartialJSONObject): boolean {
  return args.link === undefined && rightClickedRow(app)?.dataset.storeOnly === 'true';
}

export function linkOf(app: JupyterFrontEnd, args: ReadonlyPartialJSONObject): string | undefined {
  return typeof args.link === 'string' ? args.link : rightClickedRow(app)?.dataset.link;
}

export function containerOf(
  app: JupyterFrontEnd,
  args: ReadonlyPartialJSONObject
): ContainerAddress | undefined {
  const { link, container } =
    args.link === undefined ? (rightClickedRow(app)?.dataset ?? {}) : args;
  return typeof link === 'string' && typeof container === 'string'
    ? { link, container }
    : undefined;
}
