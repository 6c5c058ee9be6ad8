// What a notebook's cells name in Cosmos DB, and so need in order to run.
import { mentionsCosmos } from '../apis';
import { CONTAINER, ENDPOINT, LINK } from '../catalogue/account';
import { entryOf, type ISourceCell } from '../cells/model';
import { CellReader } from '../cells/reader';
import { asCosmosUse, valueOf } from '../rules/cosmosuse';

export interface INamedLink {
  readonly name: string;
  readonly containers: readonly { readonly name: string; readonly needsStore: boolean }[];
}

export interface INamed {
  readonly links: readonly INamedLink[];
  /** Whether a cell gives an account's endpoint in place of a linked service. */
  readonly hasEndpoints: boolean;
  /** Whether a cell works out a linked service or a container only as it runs. */
  readonly hasUnknowns: boolean;
}

export function namedIn(cells: readonly ISourceCell[]): INamed {
  const reading = new CellReader(mentionsCosmos).read(cells);
  const uses = reading.uses.flatMap(use => asCosmosUse(use) ?? []);
  const linked = uses.filter(use => entryOf(use.entries, LINK));
  const links = new Map<string, Map<string, boolean>>();
  for (const use of linked) {
    const [link, container] = [valueOf(use, LINK), valueOf(use, CONTAINER)];
    if (link) {
      const containers = links.get(link) ?? new Map<string, boolean>();
      links.set(link, containers);
      if (container) {
        containers.set(
          container,
          containers.get(container) === true || use.meant === 'cosmos.olap'
        );
      }
    }
  }
  const entries = [...reading.maps.flat(), ...uses.flatMap(use => use.entries)];
  return {
    links: [...links].map(([name, containers]) => ({
      name,
      containers: [...containers].map(([name, needsStore]) => ({ name, needsStore }))
    })),
    hasEndpoints: entryOf(entries, ENDPOINT) !== undefined,
    hasUnknowns: linked.some(use => !valueOf(use, LINK) || !valueOf(use, CONTAINER))
  };
}
