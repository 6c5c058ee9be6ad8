// The commands for the two gestures that only a container with an analytical store has.
import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { CommandRegistry } from '@lumino/commands';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';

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

  const add = (
    id: string,
    label: string,
    gesture: 'loadPandas' | 'partitionStore',
    worksOn: (address: ContainerAddress, target: TargetId) => boolean
  ): void => {
    const works = (args: ReadonlyPartialJSONObject): boolean => {
      const address = containerOf(app, args);
      return address !== undefined && worksOn(address, host.destination().target);
    };
    // With a store on this machine it stays in view, to say that the target is what stops it.
    const isVisible: CommandRegistry.CommandFunc<boolean> = args => {
      const address = containerOf(app, args);
      return works(args) || (address !== undefined && worksOn(address, 'local'));
    };
    app.commands.addCommand(id, {
      label: args =>
        works(args)
          ? label
          : trans.__('%1 (not on %2)', label, TARGETS[host.destination().target].label),
      isVisible,
      isEnabled: args => works(args) || !isVisible(args),
      describedBy: { args: { type: 'object', properties: CONTAINER_ARGUMENTS } },
      execute: args => {
        const address = containerOf(app, args);
        return (
          address &&
          host.enqueue(async destination =>
            (await import('./storecells'))[gesture](address, destination, host)
          )
        );
      }
    });
  };

  add(
    CommandIDs.loadPandas,
    trans.__('Load into pandas'),
    'loadPandas',
    (address, target) => TARGETS[target].isLocal && stores.find(address) !== undefined
  );
  add(
    CommandIDs.partitionStore,
    trans.__('Partition…'),
    'partitionStore',
    (address, target) =>
      links.findLink(address.link) !== undefined && knownStore(address, target, host) !== undefined
  );
}
