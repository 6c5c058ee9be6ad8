// A batch read of a change feed, which a folder of two offset files can bound at both ends.
import * as z from 'zod';

import type { Format } from '../../core/catalogue/spec';
import { GesturesError } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import { warning, type ISparkCall } from './call';
import { findOrigin, type Feeds } from './feeds';
import { offset, type Offset } from './offsets';

export const BATCH_CHECKPOINT = 'spark.cosmos.changeFeed.batchCheckpointLocation';
/** The first line of an offset file, as in the connector's. */
const HEADER = 'v1\n';

/** The text of those of the folder's two files that exist. */
export const batchFiles = z.object({
  startOffset: z.string().optional(),
  latestOffset: z.string().optional()
});

/** `latestOffset` is the text for that file, if it is yet to be written. */
export async function planFeedBatch(
  call: ISparkCall,
  feeds: Feeds,
  format: Format,
  files: z.infer<typeof batchFiles> | undefined
): Promise<{ cursors: object[]; latestOffset?: string }> {
  const { id } = await call.client.identifyContainer(call.container);
  const foreign = (file: string): string =>
    `${file}/0 in the batch checkpoint belongs to another container than ${quoted(call.container)}, or to an earlier one of that name.`;
  let start = parseFile('startOffset', files?.startOffset);
  const latest = parseFile('latestOffset', files?.latestOffset);
  if (latest && latest.containerId !== id) {
    throw new GesturesError('invalid', `${foreign('latestOffset')} Delete it.`);
  }
  if (start && start.containerId !== id) {
    const lenience = `${BATCH_CHECKPOINT}.ignoreWhenInvalid`;
    if (!call.options.isTrue(lenience)) {
      throw new GesturesError(
        'invalid',
        `${foreign('startOffset')} Delete it, or set ${lenience}.`
      );
    }
    call.warnings.push(warning(`${foreign('startOffset')} The read starts afresh.`));
    start = undefined;
  }
  // Until its file is moved on, a batch stays the same, so that a job that failed can run again.
  if (latest && (start ?? latest.origin)) {
    return { cursors: feeds.plan(start, latest) };
  }
  const origin = start ?? (await findOrigin(call, format, id));
  if (latest) {
    return { cursors: feeds.plan(origin, latest) };
  }
  const end = await feeds.advance(call, { origin, limited: files !== undefined });
  return {
    cursors: feeds.plan(undefined, end),
    latestOffset: files && HEADER + JSON.stringify(end)
  };
}

function parseFile(name: string, text: string | undefined): Offset | undefined {
  try {
    return text === undefined ? undefined : offset.parse(JSON.parse(text.replace(/^v1\s/, '')));
  } catch {
    throw new GesturesError(
      'invalid',
      `${name}/0 in the batch checkpoint is not an offset that this runtime wrote. Delete it, or give another ${BATCH_CHECKPOINT}.`
    );
  }
}
