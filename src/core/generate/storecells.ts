// The two gestures that only a container with an analytical store has.
import { usesCosmosOltp } from '../apis';
import { findOption } from '../catalogue';
import { PARTITION_JOB, PARTITION_KEYS } from '../catalogue/olap';
import { slug } from '../code/names';
import { sqlName } from '../code/quoting';
import { HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import { keyColumns } from '../common/itemrules';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, type ICell, type IGestureRequest } from '../gestures/request';
import { TARGETS } from '../targets';
import { dataFrameNameProblem } from './generate';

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

/** A Python cell for the local target, which needs neither Spark nor a set-up cell. */
export function pandasCell(request: Omit<Request, 'link'> & { link: { name: string } }): ICell {
  const {
    target,
    language,
    link,
    container,
    options = {},
    dataFrame = DEFAULT_DATA_FRAME
  } = request;
  const problem =
    !TARGETS[target].isLocal || language !== 'python' || Object.keys(options).length > 0
      ? 'The pandas cell is Python, for the target local, and takes no options.'
      : dataFrameNameProblem(request);
  if (problem) {
    throw new GesturesError('invalid', problem);
  }
  const syntax = new HostSyntax('python');
  const address = [link.name, container.name].map(name => syntax.string(name)).join(', ');
  const source = layOutCell(request, 'python', [
    'from cosmos_gestures import read_pandas',
    [
      syntax.comment('Reads the analytical store as it is now, with no Spark and no RU.'),
      `${dataFrame} = read_pandas(${address})`,
      `${dataFrame}.head(10)`
    ]
  ]);
  return { source, warnings: [] };
}
