import { Notification } from '@jupyterlab/apputils';
import type { IEditorFactoryService } from '@jupyterlab/codeeditor';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { CommandRegistry } from '@lumino/commands';
import { UUID } from '@lumino/coreutils';

import { menuEntry, usesCosmosOltp } from '../../core/apis';
import { generatorFor } from '../../core/apis/sparkcode';
import type { Options } from '../../core/catalogue/spec';
import { GesturesError } from '../../core/common/errors';
import type { ContainerAddress } from '../../core/contract/routes';
import { storeOn } from '../../core/generate/availability';
import { generateCell, generateSetup } from '../../core/generate/generate';
import { needsSampling } from '../../core/generate/sampling';
import { EXTENSION_SETUP } from '../../core/gestures/connectorsetup';
import type { ISetupCell } from '../../core/gestures/generator';
import {
  reshapesRows,
  takesDataFrame,
  type Gesture,
  type IGestureRequest
} from '../../core/gestures/request';
import type { IRowView } from '../../core/gestures/rowview';
import { samplingFor } from '../../core/nosql/pinning';
import { TARGETS, type Language } from '../../core/targets';
import type { ICosmosGestures } from '../common/tokens';
import type { LinksModel } from '../models/links';
import { codeAround, insertCells } from '../notebook/cells';
import { askKernel, startSparkAhead, type IKernelFacts } from '../notebook/kernel';
import { isOurKernel, kernelNameOf } from '../notebook/language';
import type { Destination } from './destination';
import { requestFor, type IGestureContext } from './request';

const DESCRIBE_PATIENCE_MS = 5000;

export interface IGestureHost extends ICosmosGestures {
  readonly links: LinksModel;
  readonly commands: CommandRegistry;
  readonly editors: IEditorFactoryService;
  readonly trans: TranslationBundle;
}

interface IGestureOrder extends ContainerAddress {
  readonly gesture: Gesture;
  /** By default, the notebook's. */
  readonly language?: Language;
  readonly options?: Options;
  readonly view?: IRowView;
  /** Whether a load or a table passes over the analytical store. */
  readonly live?: boolean;
  /** Whether to show the form even if nothing needs asking. */
  readonly customize: boolean;
  readonly destination: Destination;
}

/** Put a gesture's cell in its notebook, after asking for what cannot be known. Nothing is run. */
export async function performGesture(order: IGestureOrder, host: IGestureHost): Promise<void> {
  const { destination, options, view, live, language = destination.languageFor('python') } = order;
  await destination.panel?.context.ready;
  const kernel = await askKernel(destination.panel?.sessionContext.session?.kernel);
  const context = { ...(await gatherContext(order, host)), kernelFrames: kernel.frames };
  const request = requestFor(context, { language, options, view, live });
  const needsAsking =
    takesDataFrame(order.gesture) &&
    (!request.dataFrame || generatorFor(request).checkColumns(request).length > 0);

  if (order.customize || needsAsking) {
    const { showGestureForm } = await import('./form');
    const chosen = await showGestureForm(
      context,
      { language, options, view, live: !request.store },
      host
    );
    if (chosen) {
      await insert(chosen, kernel, destination, host);
    }
    return;
  }
  // A filter must know its column's type, and that the column will be there.
  const isSampled = reshapesRows(request) && needsSampling(request);
  const sample = isSampled ? await host.client.request('items/columns', samplingFor(request)) : {};
  // The form shows its warnings itself.
  for (const warning of await insert({ ...request, ...sample }, kernel, destination, host)) {
    Notification.warning(warning, { autoClose: false });
  }
}

export async function gatherContext(
  order: Omit<IGestureOrder, 'customize'>,
  host: IGestureHost
): Promise<IGestureContext> {
  const { gesture, destination } = order;
  const { client, links } = host;
  const { panel, target } = destination;
  const address = { link: order.link, container: order.container };
  const link =
    links.findLink(order.link) ?? (await client.request('links/describe', { name: order.link }));
  const isForDatabase = menuEntry(link.api, gesture)?.linkRank !== undefined;
  if (!isForDatabase && order.container === '') {
    throw new GesturesError('invalid', host.trans.__('The gesture %1 needs a container.', gesture));
  }
  // The other APIs' cells name columns, which may have changed since the listing.
  const listed = links.findContainer(address);
  const withFeed = gesture === 'mirror';
  const container: IGestureRequest['container'] =
    order.container === ''
      ? { name: '' }
      : ((usesCosmosOltp(link.api) && !withFeed ? listed : undefined) ??
        (await client
          .request(
            'containers/describe',
            { ...address, withSample: true, withFeed },
            AbortSignal.timeout(DESCRIBE_PATIENCE_MS)
          )
          // Most cells can do without the container's details.
          .catch(() => listed ?? { name: order.container })));
  const isRead = gesture === 'load' || gesture === 'table';
  const { stores } = isRead ? await client.request('stores/list', { link: link.name }) : {};
  const local = stores?.find(status => status.container === order.container);
  return {
    gesture,
    store: isRead ? storeOn(target, container, local) : undefined,
    link,
    container,
    target,
    runtime: host.targets.runtime(panel?.model, target),
    notebookLanguageFor: language => destination.languageFor(language),
    notebookKey: panel?.context.path ?? UUID.uuid4(),
    ...(panel ? codeAround(panel) : { above: [], below: [] })
  };
}

/** Resolves to the cell's warnings. */
export async function insert(
  request: IGestureRequest,
  kernel: IKernelFacts,
  destination: Destination,
  { targets, commands, settings, trans }: IGestureHost
): Promise<readonly string[]> {
  const { source, warnings } = generateCell(request);
  const panel = await destination.open(request.language);
  const setup = setupFor(request, kernelNameOf(panel));
  const isAtSetup = insertCells(panel, { source, setup, lastPrompt: kernel.lastPrompt }, commands);
  // The cells are for this target, whatever the default becomes later or is for a colleague.
  targets.set(panel.context.model, request.target);
  if (settings.startSparkAhead && TARGETS[request.target].isLocal) {
    // If this fails, the cell starts Spark itself.
    startSparkAhead(panel.sessionContext, request.language).catch(() => undefined);
  }
  await destination.show(panel);
  if (isAtSetup) {
    Notification.info(
      trans.__("Run this notebook's set-up cell first. Shift+Enter then goes on to the new cell."),
      {
        autoClose: 8000
      }
    );
  }
  return warnings;
}

/** Our kernels have loaded the extension already. */
function setupFor(request: IGestureRequest, kernel: string): ISetupCell | undefined {
  const setup = generateSetup(request);
  const isNeeded = (cell?: ISetupCell): boolean => cell !== EXTENSION_SETUP || !isOurKernel(kernel);
  return setup && isNeeded(setup)
    ? { ...setup, before: isNeeded(setup.before) ? setup.before : undefined }
    : undefined;
}
