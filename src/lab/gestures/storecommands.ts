// The commands that partition a store and that load into pandas.
import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { CommandRegistry } from '@lumino/commands';
import type { ReadonlyJSONObject, ReadonlyPartialJSONObject } from '@lumino/coreutils';

import { usesCosmosOltp } from '../../core/apis';
import type { ContainerAddress } from '../../core/contract/routes';
import { storeOn } from '../../core/generate/availability';
import type { IGestureRequest } from '../../core/gestures/request';
import { TARGETS, type TargetId } from '../../core/targets';
import { CommandIDs } from '../common/commandids';
import { CONTAINER_ARGUMENTS, containerOf } from '../common/subject';
import type { StoresModel } from '../models/stores';
import type { Destination } from './destination';
import type { IGestureHost } from './perform';

interface IStoreGesturesHost extends IGestureHost {
  readonly stores: StoresModel;
  /** The notebook that a gesture would write into now. */
  readonly destination: () => Destination;
  /** Run a gesture after those before it, and show why if it fails. */
  readonly enqueue: (gesture: (destination: Destination) => Promise<void>) => Promise<void>;
}

interface IStoreGesture {
  readonly label: CommandRegistry.CommandFunc<string>;
  /** The command's arguments, beside those that name the container. */
  readonly arguments?: ReadonlyJSONObject;
  worksOn(address: ContainerAddress, target: TargetId, args: ReadonlyPartialJSONObject): boolean;
  perform(
    address: ContainerAddress,
    destination: Destination,
    args: ReadonlyPartialJSONObject
  ): Promise<void>;
}

/** The store that a target's cells can read, as far as the panel knows. */
export function knownStore(
  address: ContainerAddress | undefined,
  target: TargetId,
  { links, stores }: Pick<IStoreGesturesHost, 'links' | 'stores'>
): IGestureRequest['store'] {
  return address && storeOn(target, links.findContainer(address) ?? {}, stores.find(address));
}

export function addStoreGestures(app: JupyterFrontEnd, host: IStoreGesturesHost): void {
  const { links, stores, trans } = host;

  const add = (id: string, gesture: IStoreGesture): void => {
    const worksOn = (args: ReadonlyPartialJSONObject, target: TargetId): boolean => {
      const address = containerOf(app, args);
      return address !== undefined && gesture.worksOn(address, target, args);
    };
    const works: CommandRegistry.CommandFunc<boolean> = args =>
      worksOn(args, host.destination().target);
    // If it works on this machine it stays in view, to say that the target is what stops it.
    const isVisible: CommandRegistry.CommandFunc<boolean> = args =>
      works(args) || worksOn(args, 'local');
    app.commands.addCommand(id, {
      label: args => {
        const label = gesture.label(args);
        return works(args)
          ? label
          : trans.__('%1 (not on %2)', label, TARGETS[host.destination().target].label);
      },
      isVisible,
      isEnabled: args => works(args) || !isVisible(args),
      describedBy: {
        args: { type: 'object', properties: { ...CONTAINER_ARGUMENTS, ...gesture.arguments } }
      },
      execute: args => {
        const address = containerOf(app, args);
        return address && host.enqueue(destination => gesture.perform(address, destination, args));
      }
    });
  };

  const hasStore = (address?: ContainerAddress): boolean =>
    address !== undefined && stores.find(address) !== undefined;
  const isNoSql = ({ link }: ContainerAddress): boolean => {
    const api = links.findLink(link)?.api;
    return api !== undefined && usesCosmosOltp(api);
  };
  const readsLive = (address: ContainerAddress, args: ReadonlyPartialJSONObject): boolean =>
    typeof args.query === 'string' ||
    (typeof args.live === 'boolean' ? args.live : isNoSql(address) && !hasStore(address));

  add(CommandIDs.loadPandas, {
    label: args =>
      args.live === true && hasStore(containerOf(app, args))
        ? trans.__('Load into pandas, from the live container')
        : trans.__('Load into pandas'),
    arguments: {
      live: {
        type: 'boolean',
        description: 'Whether to read the live container. By default, if it has no store.'
      },
      query: { type: 'string', description: 'A query that picks items of the live container.' }
    },
    worksOn: (address, target, args) =>
      TARGETS[target].isLocal && (readsLive(address, args) ? isNoSql(address) : hasStore(address)),
    perform: async (address, destination, args) => {
      const { loadPandas } = await import('./storecells');
      const query = typeof args.query === 'string' ? args.query : undefined;
      await loadPandas({ ...address, live: readsLive(address, args), query }, destination, host);
    }
  });
  add(CommandIDs.partitionStore, {
    label: () => trans.__('Partition…'),
    worksOn: (address, target) =>
      links.findLink(address.link) !== undefined && knownStore(address, target, host) !== undefined,
    perform: async (address, destination) =>
      (await import('./storecells')).partitionStore(address, destination, host)
  });
}
