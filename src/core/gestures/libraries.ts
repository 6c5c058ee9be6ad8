// The libraries that a linked service's cells need, and a runtime that has them.
import type { LinkSummary } from '../contract/routes';
import { TARGETS, describeRuntime, runtimeOf, type IPlace } from '../targets';
import type { IRuntime, Library } from '../targets/runtimes';

type Request = IPlace & { readonly link: Pick<LinkSummary, 'api' | 'endpoint'> };

const TITLES: Record<Library, string> = {
  nosql: "Microsoft's connector",
  fabricSignIn: 'The sign-in library for Cosmos DB in Fabric',
  cassandra: 'The Cassandra connector',
  mongodb: 'The MongoDB connector',
  delta: 'Delta Lake'
};

/** Whether the account is Cosmos DB in Fabric, which has no keys and takes the notebook's token. */
export function usesFabricToken({ target, link }: Request): boolean {
  return (
    TARGETS[target].runtimes.some(({ libraries }) => libraries.fabricSignIn) &&
    /\.cosmos\.fabric\.microsoft\.com(?:[:/]|$)/i.test(link.endpoint)
  );
}

function librariesFor(request: Request): Library[] {
  return usesFabricToken(request) ? [request.link.api, 'fabricSignIn'] : [request.link.api];
}

/** The chosen runtime, or if it lacks a library the first that has them all. */
function runtimeWith(place: IPlace, needed: readonly Library[]): IRuntime {
  const chosen = runtimeOf(place);
  const hasAll = ({ libraries }: IRuntime): boolean => needed.every(name => libraries[name]);
  return [chosen, ...TARGETS[place.target].runtimes].find(hasAll) ?? chosen;
}

/** Which runtime to use, if a library has no build for the chosen one. */
export function missingBuild(place: IPlace, needed: readonly Library[]): string | undefined {
  const [chosen, other] = [runtimeOf(place), runtimeWith(place, needed)];
  const missing = needed.find(name => !chosen.libraries[name]);
  return missing && other !== chosen
    ? `${TITLES[missing]} has no build for ${describeRuntime(place)}. Use runtime ${other.id}.`
    : undefined;
}

export function runtimeAdvice(request: Request): string | undefined {
  return missingBuild(request, librariesFor(request));
}

/** The runtime that the request's set-up cell is written for. */
export function workingRuntime(request: Request): IRuntime {
  return runtimeWith(request, librariesFor(request));
}

/** The Maven coordinates from which Spark finds all that the linked service's cells need. */
export function packagesFor(request: Request): string[] {
  const { libraries } = workingRuntime(request);
  return librariesFor(request).flatMap(name => libraries[name]?.[0] ?? []);
}
