import type { JupyterFrontEnd } from '@jupyterlab/application';
import { showErrorMessage } from '@jupyterlab/apputils';
import type { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import type { INotebookTracker } from '@jupyterlab/notebook';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';

import type { Options } from '../../core/catalogue/spec';
import { messageOf } from '../../core/common/errors';
import { isJsonObject } from '../../core/common/json';
import { whyUnavailable } from '../../core/generate/availability';
import { ALL_GESTURES, type Gesture } from '../../core/gestures/request';
import { LANGUAGES, LANGUAGE_LABELS, type Language } from '../../core/targets';
import { CommandIDs } from '../common/commandids';
import { CONTAINER_ARGUMENTS, containerOf, linkOf } from '../common/subject';
import type { StoresModel } from '../models/stores';
import { Destination } from './destination';
import type { IGestureHost } from './perform';
import { addStoreGestures, knownStore } from './storecommands';

const GESTURE_ARGUMENTS = {
  ...CONTAINER_ARGUMENTS,
  gesture: { type: 'string', enum: [...ALL_GESTURES], default: 'load' },
  language: { type: 'string', enum: [...LANGUAGES], description: "By default, the notebook's." },
  live: { type: 'boolean', description: 'Read the live container, though it has a store.' },
  options: { type: 'object', additionalProperties: { type: 'string' } },
  view: {
    type: ['object', 'string'],
    description: 'The columns, filters and sort that a load keeps, or their JSON.'
  }
};

export function addGestureCommands(
  app: JupyterFrontEnd,
  notebooks: INotebookTracker,
  browser: IDefaultFileBrowser | null,
  host: IGestureHost & { readonly stores: StoresModel }
): void {
  const { links, stores, targets, trans } = host;
  const currentDestination = (): Destination =>
    new Destination(app, notebooks, targets, browser?.model.path);

  const offersStore = (args: ReadonlyPartialJSONObject): boolean =>
    ['load', 'table'].includes(readGestureArguments(args).gesture) &&
    knownStore(containerOf(app, args), currentDestination().target, host) !== undefined;

  const obstacleTo = (args: ReadonlyPartialJSONObject): string | undefined => {
    const link = links.findLink(linkOf(app, args) ?? '');
    const destination = currentDestination();
    const { gesture, language = destination.languageFor('python') } = readGestureArguments(args);
    const notebookLanguage = destination.languageFor(language);
    const { target } = destination;
    const address = containerOf(app, args);
    const isGone =
      address && stores.find(address)?.state === 'detached' && !links.findContainer(address);
    if (isGone && (args.live === true || !offersStore(args))) {
      return trans.__('the container is gone');
    }
    return link && whyUnavailable({ gesture, language, target, link, notebookLanguage });
  };

  const withObstacle = (label: string, args: ReadonlyPartialJSONObject): string => {
    const obstacle = obstacleTo(args);
    return obstacle ? trans.__('%1 (%2)', label, obstacle) : label;
  };

  // One at a time, so that a second gesture sees the first one's notebook and variable.
  let queue = Promise.resolve();
  const enqueue = (gesture: (destination: Destination) => Promise<void>): Promise<void> => {
    queue = queue
      .then(() => gesture(currentDestination()))
      .catch((error: unknown) => showErrorMessage(trans.__('No cell was added'), messageOf(error)));
    return queue;
  };
  const perform = (args: ReadonlyPartialJSONObject, customize: boolean): Promise<void> => {
    const link = linkOf(app, args);
    // A linked service's own row has gestures too, which need no container.
    const address = containerOf(app, args) ?? (link && { link, container: '' });
    return enqueue(async destination => {
      if (address) {
        const [{ performGesture }, { readView }] = await Promise.all([
          import('./perform'),
          import('./viewargument')
        ]);
        const order = { ...address, ...readGestureArguments(args), customize, destination };
        await performGesture({ ...order, view: readView(args.view) }, host);
      }
    });
  };

  app.commands.addCommand(CommandIDs.insertCell, {
    label: args => {
      const { language, live } = readGestureArguments(args);
      const name = language ? LANGUAGE_LABELS[language] : trans.__('Insert cell');
      const withSource = live
        ? trans.__('%1, from the live container', name)
        : trans.__('%1, from the analytical store', name);
      return withObstacle(offersStore(args) ? withSource : name, args);
    },
    // With no store to choose instead, the plain item reads the live container already.
    isVisible: args => args.live !== true || offersStore(args),
    isEnabled: args => obstacleTo(args) === undefined,
    describedBy: { args: { type: 'object', properties: GESTURE_ARGUMENTS } },
    execute: args => perform(args, false)
  });

  app.commands.addCommand(CommandIDs.customizeCell, {
    label: args => withObstacle(trans.__('Customize…'), args),
    isEnabled: args => obstacleTo(args) === undefined,
    describedBy: { args: { type: 'object', properties: GESTURE_ARGUMENTS } },
    execute: args => perform(args, true)
  });

  addStoreGestures(app, { ...host, destination: currentDestination, enqueue });
}

function readGestureArguments(args: ReadonlyPartialJSONObject): {
  gesture: Gesture;
  language?: Language;
  live?: boolean;
  options: Options;
} {
  const options = Object.entries(isJsonObject(args.options) ? args.options : {}).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string'
  );
  return {
    gesture: ALL_GESTURES.find(gesture => gesture === args.gesture) ?? 'load',
    language: LANGUAGES.find(language => language === args.language),
    live: typeof args.live === 'boolean' ? args.live : undefined,
    options: Object.fromEntries(options)
  };
}
