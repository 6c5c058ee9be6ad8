// What `load()` does: check the options, and find the columns and where a stream starts.
import { GesturesError } from '../../core/errors';
import type { IStruct } from '../../core/spark/types';
import { inferColumns } from './columns';
import { findOrigin } from './feeds';
import type { Jobs } from './jobs';
import { toRows } from './rows';
import { checkUse, type IUse, type IWarning, type UseRequest } from './use';

const FEED = 'spark.cosmos.changeFeed';

export function readsFeed({ format, streaming }: UseRequest): boolean {
  return streaming || format === 'cosmos.oltp.changeFeed';
}

export async function describeRead(
  request: UseRequest & { schema?: IStruct },
  opened: IUse,
  jobs: Jobs,
  signal: AbortSignal
): Promise<object> {
  const { client, container, options } = opened;
  const isFeed = readsFeed(request);
  const use = isFeed ? opened : { ...opened, warnings: trueOfWritesToo(request, opened.warnings) };
  checkFeedSwitch(use, isFeed);
  // Outside the job, so that an account that cannot be reached fails at once.
  const { id } = await client.identifyContainer(container);
  return jobs.run({ ...request, streaming: false }, use, async () => {
    // The start comes before the sample, so that no change falls between the two.
    const origin = request.streaming ? await findOrigin(use, request.format, id) : undefined;
    const schema = request.schema ?? (await inferColumns(use, isFeed, signal));
    toRows(use, schema, []);
    const checkpointLocation = options.get(`${FEED}.checkpointLocation`);
    return { container, schema, origin, checkpointLocation, warnings: use.warnings };
  });
}

/** Spark 2's switch must agree with how the format is read, since ignoring it changes the rows. */
function checkFeedSwitch({ options }: IUse, isFeed: boolean): void {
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
function trueOfWritesToo(request: UseRequest, warnings: readonly IWarning[]): IWarning[] {
  try {
    const topics = checkUse(request, 'write').warnings.map(({ topic }) => topic);
    return warnings.filter(({ topic }) => topics.includes(topic));
  } catch {
    return [...warnings];
  }
}
