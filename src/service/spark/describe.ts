// What `load()` does: check the options, and find the columns and where a stream starts.
import { GesturesError } from '../../core/common/errors';
import { readsAllVersions } from '../../core/options/combinations';
import type { IStruct } from '../../core/schema/sparktypes';
import { columnDifferences } from '../../core/spark/differences';
import { checkOptions, warning, type ISparkCall, type IWarning, type SparkRequest } from './call';
import { inferColumns } from './columns';
import { BATCH_CHECKPOINT } from './feedbatch';
import { findOrigin } from './feeds';
import type { Jobs } from './jobs';
import { toRows } from './rows';

const FEED = 'spark.cosmos.changeFeed';

export function readsFeed({ format, streaming }: SparkRequest): boolean {
  return streaming || format === 'cosmos.oltp.changeFeed';
}

export async function describeRead(
  request: SparkRequest & { schema?: IStruct },
  opened: ISparkCall,
  jobs: Jobs,
  signal: AbortSignal
): Promise<object> {
  const { client, container, options } = opened;
  const isFeed = readsFeed(request);
  const call = isFeed ? opened : { ...opened, warnings: trueOfWritesToo(request, opened.warnings) };
  checkFeedSwitch(call, isFeed);
  // Outside the job, so that an account that cannot be reached fails at once.
  const { id } = await client.identifyContainer(container);
  return jobs.run({ ...request, streaming: false }, call, async () => {
    // The start comes before the sample, so that no change falls between the two.
    const origin = request.streaming ? await findOrigin(call, request.format, id) : undefined;
    const schema = request.schema ?? (await inferColumns(call, isFeed, signal));
    toRows(call, schema, []);
    const checkpointLocation = options.get(`${FEED}.checkpointLocation`);
    const batchCheckpointLocation = isFeed ? options.get(BATCH_CHECKPOINT) : undefined;
    const { warnings } = call;
    warnings.push(...columnDifferences(schema, isFeed && readsAllVersions(options)).map(warning));
    if (request.streaming && batchCheckpointLocation !== undefined) {
      warnings.push(warning(`${BATCH_CHECKPOINT} has no effect on a stream.`));
    }
    return { container, schema, origin, checkpointLocation, batchCheckpointLocation, warnings };
  });
}

/** Spark 2's switch must agree with how the format is read, since ignoring it changes the rows. */
function checkFeedSwitch({ options }: ISparkCall, isFeed: boolean): void {
  const name = `${FEED}.readEnabled`;
  if (options.has(name) && options.isTrue(name) !== isFeed) {
    throw new GesturesError(
      'invalid',
      isFeed
        ? `A stream can only read the change feed: set ${name} to true.`
        : `${name} works with readStream. To read the changes as a batch, use the format cosmos.oltp.changeFeed.`
    );
  }
}

/** A SQL table may be meant for writing, so what concerns only reading waits until it is read. */
function trueOfWritesToo(request: SparkRequest, warnings: readonly IWarning[]): IWarning[] {
  try {
    const topics = checkOptions(request, 'write').warnings.map(({ topic }) => topic);
    return warnings.filter(({ topic }) => topics.includes(topic));
  } catch {
    return [...warnings];
  }
}
