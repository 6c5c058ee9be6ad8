import { compareNames } from '../../core/common/text';
import { valueOf } from '../common/loadable';
import type { LinksModel } from '../models/links';
import type { IStoreEntry } from '../models/stores';

/**
 * The stores that pass the filter and whose container is not listed.
 *
 * @param link Their linked service. Without it, those whose linked service is gone.
 */
export function strayStores(
  stores: readonly IStoreEntry[],
  links: LinksModel,
  link?: string
): IStoreEntry[] {
  const filter = links.filter.trim().toLowerCase();
  const isStray = (store: IStoreEntry): boolean => {
    if (link === undefined) {
      // While a rename is on its way here, a store that syncs has a linked service all the same.
      return store.problem !== undefined && !links.findLink(store.link);
    }
    const containers = links.containersOf(link);
    const isListed = valueOf(containers)?.some(({ name }) => name === store.container);
    return store.link === link && containers?.status !== 'loading' && !isListed;
  };
  return stores
    .filter(isStray)
    .filter(store =>
      [store.link, store.container].some(name => name.toLowerCase().includes(filter))
    )
    .sort((a, b) => compareNames(a.container, b.container));
}
