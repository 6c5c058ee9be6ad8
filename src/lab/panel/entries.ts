import { compareNames } from '../../core/common/text';
import type { LinkSummary } from '../../core/contract/routes';
import { valueOf, type Loadable } from '../common/loadable';
import type { LinksModel } from '../models/links';
import type { IContainerEntry } from '../models/listing';

/** A linked service in the tree, with the containers that pass the filter. */
export interface ILinkEntry {
  readonly link: LinkSummary;
  readonly expanded: boolean;
  /** Absent until the linked service is first expanded. */
  readonly containers?: Loadable<readonly IContainerEntry[]>;
}

/** The rows to show, sorted. A linked service that was never listed stays: it may hold a match. */
export function entriesOf(model: LinksModel): ILinkEntry[] {
  const filter = model.filter.trim().toLowerCase();
  const matches = (name: string): boolean => name.toLowerCase().includes(filter);
  const links = (valueOf(model.links) ?? []).toSorted((a, b) => compareNames(a.name, b.name));
  return links.flatMap((link): ILinkEntry[] => {
    const containers = model.containersOf(link.name);
    if (containers?.status !== 'ready') {
      return [{ link, containers, expanded: model.isExpanded(link.name) }];
    }
    const showsAll = matches(link.name) || matches(link.database);
    const value = showsAll
      ? containers.value
      : containers.value.filter(({ name }) => matches(name));
    const holdsMatch = filter !== '' && value.some(({ name }) => matches(name));
    const expanded = model.isExpanded(link.name, holdsMatch);
    return showsAll || holdsMatch ? [{ link, containers: { ...containers, value }, expanded }] : [];
  });
}
