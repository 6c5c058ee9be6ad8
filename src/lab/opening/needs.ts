// What this machine has and lacks of the things that a notebook names.
import type { INamedLink } from '../../core/checks/named';
import { messageOf } from '../../core/common/errors';
import type { IServiceClient } from '../common/tokens';

export interface IContainerNeed {
  readonly name: string;
  readonly isMissing: boolean;
  readonly store?: 'present' | 'missing';
}

export interface ILinkNeed {
  readonly name: string;
  readonly place: 'missing' | 'sandbox' | 'account';
  readonly containers: readonly IContainerNeed[];
  /** Why its containers could not be listed. */
  readonly problem?: string;
}

export async function findNeeds(
  named: readonly INamedLink[],
  client: IServiceClient
): Promise<ILinkNeed[]> {
  const [links, sandbox, { stores }] = await Promise.all([
    client.request('links/list', {}),
    client.request('sandbox/links', {}),
    client.request('stores/list', {})
  ]);
  return Promise.all(
    named.map(async ({ name: link, containers }): Promise<ILinkNeed> => {
      const isLinked = links.some(({ name }) => name === link);
      const place = !isLinked ? 'missing' : sandbox.includes(link) ? 'sandbox' : 'account';
      let problem: string | undefined;
      const listed = isLinked
        ? await client.request('containers/list', { link }).catch((error: unknown) => {
            // A database that the sandbox lacks is made with its first container.
            problem = place === 'account' ? messageOf(error) : undefined;
            return [];
          })
        : [];
      const hasStore = (name: string): boolean =>
        stores.some(store => store.link === link && store.container === name);
      return {
        name: link,
        place,
        problem,
        containers: containers.map(({ name, needsStore }) => ({
          name,
          isMissing: problem === undefined && !listed.some(container => container.name === name),
          store: needsStore ? (hasStore(name) ? 'present' : 'missing') : undefined
        }))
      };
    })
  );
}

export function isComplete({ place, containers }: ILinkNeed): boolean {
  return (
    place !== 'missing' &&
    containers.every(({ isMissing, store }) => !isMissing && store !== 'missing')
  );
}

export async function makeInSandbox(
  { name: link, containers }: ILinkNeed,
  client: IServiceClient
): Promise<void> {
  await client.request('sandbox/provide', { link, containers: containers.map(({ name }) => name) });
  for (const { name: container, store } of containers) {
    if (store === 'missing') {
      await client.request('stores/enable', { link, container, settings: {} });
    }
  }
}
