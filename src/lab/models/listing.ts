import { compareNames } from '../../core/common/text';
import type { ContainerListing } from '../../core/contract/routes';
import type { IServiceClient } from '../common/tokens';

/** A container in the tree. */
export interface IContainerEntry extends ContainerListing {
  /** Present if the sandbox can play a live feed into it. */
  readonly feed?: 'playing' | 'stopped';
}

/** All that the tree shows of a linked service's containers, sorted by name. */
export async function listContainers(
  client: IServiceClient,
  link: string
): Promise<IContainerEntry[]> {
  const [containers, feeds] = await Promise.all([
    client.request('containers/list', { link }),
    // Containers are worth showing even if their feeds are unknown.
    client.request('sandbox/feeds', { link }).catch(() => [])
  ]);
  const sorted = containers.toSorted((a, b) => compareNames(a.name, b.name));
  return sorted.map(container => {
    const feed = feeds.find(candidate => candidate.container === container.name);
    return { ...container, feed: feed && (feed.playing ? 'playing' : 'stopped') };
  });
}
