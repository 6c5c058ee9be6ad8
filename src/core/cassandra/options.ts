import type { IOptionIssue, IOptionSpec, Options } from '../catalogue/spec';
import { streamName, takesDataFrame, type IGestureRequest } from '../gestures/request';
import { TARGETS } from '../targets';
import { cassandraConnector } from './connector';
import { PREFIX, clusterName } from './settings';

export type Direction = 'read' | 'write';

/** The reads and writes in a gesture's cell that take options. Spark SQL passes none on. */
export function directionsOf({ gesture, language }: IGestureRequest): Direction[] {
  if (language === 'sql') {
    return [];
  }
  if (gesture === 'copy' || gesture === 'delete') {
    return ['read', 'write'];
  }
  return takesDataFrame(gesture)
    ? ['write']
    : gesture === 'load' || gesture === 'aggregate'
      ? ['read']
      : [];
}

function suits(spec: IOptionSpec | undefined, directions: readonly Direction[]): boolean {
  return directions.some(direction => spec?.operations.includes(direction) ?? true);
}

export function optionsOffered(
  request: IGestureRequest
): { title: string; options: IOptionSpec[] }[] {
  const isOffered = (spec: IOptionSpec): boolean =>
    spec.targets.includes(request.target) &&
    suits(spec, directionsOf(request)) &&
    !spec.automatic &&
    !spec.rare;
  return cassandraConnector.groups
    .map(({ title, options }) => ({ title, options: options.filter(isOffered) }))
    .filter(
      ({ title, options }) =>
        options.length > 0 && !(title === 'Writing' && request.gesture === 'delete')
    );
}

export function defaultOptions(request: IGestureRequest): Options {
  const checkpoint = `${TARGETS[request.target].checkpointRoot}/${streamName(request)}`;
  return {
    [`${PREFIX}output.batch.size.rows`]: '1',
    ...(request.gesture === 'write-stream' && { checkpointLocation: checkpoint })
  };
}

/** The gesture's options and then the user's, as far as they bear on a read or on a write. */
export function tuningFor(request: IGestureRequest, direction: Direction): [string, string][] {
  const all = Object.entries({ ...defaultOptions(request), ...request.options }).map(
    ([name, value]) => [cassandraConnector.find(name)?.name ?? name, value] as const
  );
  return [...new Map(all)].filter(([name]) => suits(cassandraConnector.find(name), [direction]));
}

export function addressOf(
  { link }: IGestureRequest,
  table: string,
  keyspace = link.database
): [string, string][] {
  return [
    ['cluster', clusterName(link)],
    ['keyspace', keyspace],
    ['table', table]
  ];
}

export function checkOptions(request: IGestureRequest): IOptionIssue[] {
  const { target, gesture, language, options = {} } = request;
  const directions = directionsOf(request);
  const direction = directions.length === 1 ? directions[0] : undefined;
  return Object.entries(options).flatMap(([option, value]): IOptionIssue | [] => {
    const spec = cassandraConnector.find(option);
    const error = (rule: string, message: string): IOptionIssue => ({
      rule,
      severity: 'error',
      option,
      message
    });
    if (spec?.secret) {
      return error('literal-secret', `${spec.name} is a secret, and a cell never holds one.`);
    }
    if (spec?.automatic) {
      return error(
        'conflicting-options',
        `${spec.name} comes from the linked service and the table.`
      );
    }
    if (directions.length === 0) {
      const cell =
        language === 'sql'
          ? 'Spark SQL passes no options to the connector'
          : `${gesture} takes no options`;
      return error('option-without-effect', `${cell}. Make ${option} a setting of the session.`);
    }
    return cassandraConnector.check(option, value, { target, direction, isSetting: false }) ?? [];
  });
}
