// Checks the connectors that a notebook names by their Maven coordinates against its runtime.
import { findOption } from '../catalogue';
import { findInCells, type IMatch } from '../cells/incode';
import { rangeOfText, type ISourceCell } from '../cells/model';
import { API_NAMES, type Api } from '../contract/apinames';
import { missingBuild } from '../gestures/libraries';
import { TARGETS, describeRuntime, runtimeOf, type IPlace } from '../targets';
import {
  BUILDS,
  CONNECTOR_VERSION,
  isBefore,
  type IBuild,
  type Library
} from '../targets/runtimes';
import type { IFinding } from './finding';
import type { ISubject, Rule } from './subject';

const ARTIFACTS: Record<string, Library> = {
  'azure-cosmos-spark': 'nosql',
  'fabric-cosmos-spark-auth': 'fabricSignIn',
  'spark-cassandra-connector-assembly': 'cassandra',
  'spark-cassandra-connector': 'cassandra',
  'mongo-spark-connector': 'mongodb'
};

/** Coordinates, or the name of a jar, which has no group and a hyphen before its version. */
const NAMED_BUILD = new RegExp(
  String.raw`\b((?:com|org)\.[a-z.]{1,40}:)?(${Object.keys(ARTIFACTS).join('|')})_(\d[\d._-]{0,10}?)[:-](\d+\.\d+\.\d+)`,
  'g'
);

interface INamedBuild extends IMatch {
  readonly library: Library;
  /** What follows the artifact's name, such as `3-5_2-12` or `2.12`. */
  readonly suffix: string;
  readonly version: string;
}

function namedBuilds(matches: readonly IMatch[]): INamedBuild[] {
  return matches.flatMap(found => {
    const [, , artifact = '', suffix = '', version = ''] = found.match;
    const library = ARTIFACTS[artifact];
    return library ? { ...found, library, suffix, version } : [];
  });
}

/** The APIs whose connectors the cells name. */
export function apisNamedIn(cells: readonly ISourceCell[]): Api[] {
  const named = namedBuilds(findInCells(cells, NAMED_BUILD));
  return API_NAMES.filter(api => named.some(({ library }) => library === api));
}

function finding(named: INamedBuild, message: string, right: string | undefined): IFinding {
  const { cell, start, end, match } = named;
  // A jar's file would have to be replaced too.
  const fix =
    right && match[1]
      ? { title: `Use ${right}`, edits: [{ cell, start, end, text: right }] }
      : undefined;
  return { cell, start, end, rule: 'connector-build', severity: 'error', message, fix };
}

function checkRuntime(named: INamedBuild, place: IPlace): IFinding | undefined {
  const [right] = runtimeOf(place).libraries[named.library] ?? [];
  const advice = missingBuild(place, [named.library]);
  if (!right) {
    return advice === undefined ? undefined : finding(named, advice, undefined);
  }
  const message = `${named.match[0]} is not built for ${describeRuntime(place)}, and does not load there. Use ${right}, or choose the runtime that it is for.`;
  return right.includes(`_${named.suffix}:`) ? undefined : finding(named, message, right);
}

function checkVersion(named: INamedBuild, subject: ISubject): IFinding | undefined {
  const { library, suffix, version, match } = named;
  const builds: Partial<Record<string, IBuild>> = BUILDS;
  const { connectorSince, libraries } = builds[suffix] ?? {};
  const [newest] = libraries?.nosql ?? [];
  const { streamsSince } = runtimeOf(subject);
  if (library !== 'nosql') {
    return undefined;
  }
  if (connectorSince && isBefore(version, connectorSince)) {
    return finding(
      named,
      `${match[0]} does not exist: that build begins with ${connectorSince}.`,
      newest
    );
  }
  const hasStream = subject.uses.some(use => use.isStream && use.operations.includes('changes'));
  const message = `Change feed streams fail on ${describeRuntime(subject)} before the connector's version ${streamsSince ?? ''}.`;
  return hasStream && streamsSince && isBefore(version, streamsSince)
    ? finding(named, message, newest)
    : undefined;
}

function checkOptions(named: INamedBuild, { uses, settings }: ISubject): IFinding[] {
  const { cell, end, version, match } = named;
  const edits = [{ cell, start: end - version.length, end, text: CONNECTOR_VERSION }];
  const entries = [...uses.flatMap(use => use.entries), ...settings.map(({ entry }) => entry)];
  return entries.flatMap(entry => {
    const { name, since } = findOption(entry.name.text.value) ?? {};
    return since && isBefore(version, since)
      ? {
          ...rangeOfText(entry.name),
          rule: 'option-of-newer-connector',
          severity: 'error',
          message: `${name ?? ''} came with the connector's version ${since}, and this notebook names ${version}, which fails on it.`,
          fix: match[1] ? { title: `Use version ${CONNECTOR_VERSION}`, edits } : undefined
        }
      : [];
  });
}

export const buildRule: Rule = subject => {
  const { isLocal, hasOwnSpark, setup } = TARGETS[subject.target];
  const isRuntimeKnown = !hasOwnSpark || subject.runtime !== undefined;
  // Where libraries belong to the cluster, a comment is all that a notebook says of them.
  const matches = (isLocal ? [] : findInCells(subject.cells, NAMED_BUILD)).filter(
    ({ within }) => within !== 'comment' || setup === 'cluster-library'
  );
  return namedBuilds(matches).flatMap(named => {
    const problem =
      (isRuntimeKnown ? checkRuntime(named, subject) : undefined) ?? checkVersion(named, subject);
    const isOld = named.library === 'nosql' && isBefore(named.version, CONNECTOR_VERSION);
    return problem ?? (isOld ? checkOptions(named, subject) : []);
  });
};
