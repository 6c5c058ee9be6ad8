import { variableFor } from '../../core/code/names';
import { GesturesError } from '../../core/common/errors';
import type { ContainerAddress } from '../../core/contract/routes';
import { CUSTOM_QUERY, pandasCell } from '../../core/generate/storecells';
import { codeAround, insertCells } from '../notebook/cells';
import { askKernel } from '../notebook/kernel';
import { wordsIn } from '../notebook/scan';
import type { Destination } from './destination';
import { showPartitionForm } from './partitionform';
import { gatherContext, insert, type IGestureHost } from './perform';

/** Add the cell that reads into pandas. It needs no set-up cell, and for a store no linked service. */
export async function loadPandas(
  { live, query, ...address }: ContainerAddress & { live?: boolean; query?: string },
  destination: Destination,
  { client, commands, targets }: IGestureHost
): Promise<void> {
  if (!live) {
    // This fails if there is no store, and says how to enable one.
    await client.request('stores/status', address);
  }
  await destination.panel?.context.ready;
  const { above = [], below = [] } = destination.panel ? codeAround(destination.panel) : {};
  const { source } = pandasCell({
    target: destination.target,
    language: 'python',
    notebookLanguage: destination.languageFor('python'),
    link: { name: address.link },
    container: { name: address.container },
    store: live ? undefined : {},
    options: query === undefined ? {} : { [CUSTOM_QUERY]: query },
    dataFrame: variableFor(address.container, 'pdf', wordsIn([...above, ...below]))
  });
  const panel = await destination.open('python');
  insertCells(panel, { source }, commands);
  targets.set(panel.context.model, destination.target);
  await destination.show(panel);
}

/** Ask for the keys, and add the cell that partitions a store by them. */
export async function partitionStore(
  address: ContainerAddress,
  destination: Destination,
  host: IGestureHost
): Promise<void> {
  await destination.panel?.context.ready;
  const kernel = await askKernel(destination.panel?.sessionContext.session?.kernel);
  const context = await gatherContext({ ...address, gesture: 'load', destination }, host);
  if (!context.store) {
    throw new GesturesError(
      'not-found',
      host.trans.__("%1 has no analytical store on this notebook's target.", address.container)
    );
  }
  const language = destination.languageFor('python');
  const chosen = await showPartitionForm(
    { ...context, kernelFrames: kernel.frames },
    language,
    host
  );
  if (chosen) {
    await insert(chosen, kernel, destination, host);
  }
}
