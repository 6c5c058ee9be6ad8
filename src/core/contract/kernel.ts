// What a kernel tells JupyterLab.
import * as z from 'zod';

import { LANGUAGES } from '../targets';

/** A Python expression whose `application/json` form is `kernelFrames`. It never starts Spark. */
export const FRAMES_EXPRESSION =
  '__import__("importlib").import_module("cosmos_gestures.frames").describe()';

/** The kernel's DataFrames, and as `sql` its temporary views. */
export const kernelFrames = z.object({
  frames: z.array(
    z.object({
      name: z.string(),
      language: z.enum(LANGUAGES),
      streaming: z.boolean(),
      columns: z.array(z.object({ name: z.string(), type: z.string() }))
    })
  )
});

/** The data of an output of `STREAM_MIME_TYPE`, which kernelnames.ts holds. */
export const streamStatus = z.object({
  /** Spark's id for this run of the query. */
  id: z.string(),
  /** The query's name, or else what it reads and writes, such as `telemetry → archive`. */
  label: z.string(),
  state: z.enum(['running', 'stopped', 'failed']),
  rows: z.number(),
  rowsPerSecond: z.number(),
  error: z.string().optional()
});

export type KernelFrame = z.infer<typeof kernelFrames>['frames'][number];
export type StreamStatus = z.infer<typeof streamStatus>;
