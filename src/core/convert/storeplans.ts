// What can stand in for the analytical store on a target that has none, and what each needs to know.
import { mentionsCosmos, usesCosmosOltp } from '../apis';
import { CONTAINER, LINK } from '../catalogue/account';
import { entryOf, type IReading, type ISourceCell } from '../cells/model';
import { CellReader } from '../cells/reader';
import type { ReplyOf, RequestOf } from '../contract/routes';
import { asCosmosUse, type ICosmosUse } from '../rules/cosmosuse';
import { realValue } from '../rules/placeholders';
import { TARGETS, type TargetId } from '../targets';
import type { IConvertibleLink, IStorePlan, IStoreSource, StoreChoice } from './conversion';

/** How long the account may take to describe a container. A conversion can do without. */
const PATIENCE_MS = 15_000;

export const STORE_CHOICES: Record<StoreChoice, { label: string; cost: string }> = {
  live: { label: 'the live container', cost: 'each action costs RU' },
  mirror: {
    label: 'a Delta mirror',
    cost: 'a stream pays RU once for each change, and reading the table costs none'
  },
  fabric: { label: "Fabric's mirroring", cost: 'it costs no RU, and needs continuous backup' }
};

export function storeChoicesOn(target: TargetId): StoreChoice[] {
  const { dialect, hasOwnMirroring } = TARGETS[target];
  return dialect === 'connector'
    ? ['live', 'mirror', ...(hasOwnMirroring ? (['fabric'] as const) : [])]
    : [];
}

/** The reads of a NoSQL container's store, each with its source where that is known. */
export function storeReads(
  { uses }: IReading,
  links: readonly IConvertibleLink[]
): { use: ICosmosUse; source: IStoreSource }[] {
  return uses.flatMap(candidate => {
    const use = asCosmosUse(candidate);
    const [link, container] = [LINK, CONTAINER].map(name => {
      const entry = entryOf(candidate.entries, name);
      return entry && realValue(entry);
    });
    const api = links.find(({ name }) => name === link)?.api;
    const isStoreRead = use?.meant === 'cosmos.olap' && use.direction !== 'write' && !use.isStream;
    return isStoreRead && container !== undefined && (!api || usesCosmosOltp(api))
      ? { use, source: { link, container } }
      : [];
  });
}

export function isSameSource(a: IStoreSource, b: IStoreSource): boolean {
  return a.link === b.link && a.container === b.container;
}

/** Each container whose store the cells read, once. */
export function storeSources(
  cells: readonly ISourceCell[],
  links: readonly IConvertibleLink[]
): IStoreSource[] {
  return storeReads(new CellReader(mentionsCosmos).read(cells), links)
    .map(({ source }) => source)
    .filter((source, index, all) => all.findIndex(other => isSameSource(source, other)) === index);
}

type Route = 'containers/describe' | 'items/columns';
type Call = <Name extends Route>(
  name: Name,
  request: RequestOf<Name>,
  signal: AbortSignal
) => Promise<ReplyOf<Name>>;

/** Ask the account for what a choice needs, if this machine has the linked service and it answers. */
export async function planStore(
  source: IStoreSource,
  choice: StoreChoice,
  call: Call
): Promise<IStorePlan> {
  const { link, container } = source;
  const plan = { ...source, choice };
  if (link === undefined || choice === 'live') {
    return plan;
  }
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const known =
    choice === 'mirror'
      ? call('containers/describe', { link, container, withFeed: true }, signal).then(details => ({
          details
        }))
      : call('items/columns', { link, container }, signal);
  return { ...plan, ...(await known.catch(() => undefined)) };
}
