import type { ContainerListing } from '../../core/contract/routes';

/** A quarter of the least that a container can be given. */
const CAUTIOUS_BUDGET = 100;
/** Autoscale idles at this share of its maximum, and bills for whatever pushes it higher. */
const AUTOSCALE_FLOOR = 0.1;
/** A shared database is divided at least this many ways, since it may get more containers. */
const FEWEST_SHARES = 5;

/** The RU/s for a new store of one of a database's containers. Where in doubt, it errs low. */
export function defaultBudget(container: string, containers: readonly ContainerListing[]): number {
  const throughput = containers.find(({ name }) => name === container)?.throughput;
  if (!throughput || !('requestUnits' in throughput)) {
    return CAUTIOUS_BUDGET;
  }
  const { kind, requestUnits, shared } = throughput;
  const paidFor = kind === 'autoscale' ? requestUnits * AUTOSCALE_FLOOR : requestUnits;
  const sharing = containers.filter(
    other => 'shared' in other.throughput && other.throughput.shared
  );
  const shares = shared ? Math.max(sharing.length, FEWEST_SHARES) : 1;
  // Half is left for the application that the container is there for.
  return Math.max(Math.floor(paidFor / 2 / shares), 1);
}
