// The two gestures that are no API's own: partitioning a store, and loading into pandas.
import { usesCosmosOltp } from '../apis';
import { findOption } from '../catalogue';
import { CONTAINER, LINK } from '../catalogue/account';
import { PARTITION_JOB, PARTITION_KEYS } from '../catalogue/olap';
import { slug } from '../code/names';
import { sqlName } from '../code/quoting';
import { HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import { keyColumns } from '../common/itemrules';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, type ICell, type IGestureRequest } from '../gestures/request';
import { throwOnErrors, validateOptions } from '../options/validate';
import { TARGETS } from '../targets';
import { dataFrameNameProblem } from './generate';

export const CUSTOM_QUERY = 'spark.cosmos.read.customQuery';

export const STORE_GESTURES = ['partition', 'pandas'] as const;
export type StoreGesture = (typeof STORE_GESTURES)[number];

type Request = Omit<IGestureRequest, 'gesture'>;

/** The first option that a store does not take, and that so asks for the live container. */
export function liveOnlyOption({
  options = {},
  link
}: Pick<Request, 'options' | 'link'>): string | undefined {
  return Object.keys(options).find(
    option => !(findOption(option)?.formats.includes('cosmos.olap') ?? usesCosmosOltp(link.api))
  );
}

/** The load that runs the partitioning job. Its keys are the container's, unless an option says. */
export function partitionRequest(request: Request): IGestureRequest {
  const { container, options, store = {} } = request;
  const keys = keyColumns(container.partitionKey ?? []).filter(name => name !== 'id');
  return {
    ...request,
    gesture: 'load',
    store,
    options: {
      [PARTITION_JOB]: 'true',
      ...(keys.length > 0 && {
        [PARTITION_KEYS]: keys.map(key => `${sqlName(key)} String`).join(', ')
      }),
      'spark.cosmos.asns.basePath': `/partitioned/${slug(container.name)}`,
      ...options
    }
  };
}

/**
 * A Python cell for the local target, which needs neither Spark nor a set-up cell. It reads the
 * request's store, unless there is none or it has a query.
 */
export function pandasCell(request: Omit<Request, 'link'> & { link: { name: string } }): ICell {
  const { target, language, link, container, store, dataFrame = DEFAULT_DATA_FRAME } = request;
  const { [CUSTOM_QUERY]: query, ...others } = request.options ?? {};
  const problem =
    !TARGETS[target].isLocal || language !== 'python' || Object.keys(others).length > 0
      ? `The pandas cell is Python, for the target local, and takes no option but ${CUSTOM_QUERY}.`
      : dataFrameNameProblem(request);
  if (problem) {
    throw new GesturesError('invalid', problem);
  }
  const warnings = throwOnErrors(
    validateOptions(
      { [LINK]: link.name, [CONTAINER]: container.name, ...request.options },
      { target, format: 'cosmos.oltp', operation: 'read' }
    )
  );
  const syntax = new HostSyntax('python');
  const isLive = !store || query !== undefined;
  const address = [link.name, container.name].map(name => syntax.string(name)).join(', ');
  const args = [address, ...(isLive ? ['live=True'] : [])].join(', ');
  const source = layOutCell(request, 'python', [
    'from cosmos_gestures import read_pandas',
    [
      syntax.comment(
        isLive
          ? 'Reads the live container into memory, with no Spark. Each run costs RU.'
          : 'Reads the analytical store as it is now, with no Spark and no RU.'
      ),
      ...(query === undefined
        ? [`${dataFrame} = read_pandas(${args})`]
        : [
            `${dataFrame} = read_pandas(`,
            `    ${args},`,
            `    query=${syntax.string(query)},`,
            ')'
          ]),
      `${dataFrame}.head(10)`
    ]
  ]);
  return { source, warnings };
}
