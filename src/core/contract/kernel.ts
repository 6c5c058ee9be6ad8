// What a kernel tells JupyterLab.
import * as z from 'zod';

import { sparkType } from '../schema/sparktypes';
import { LANGUAGES, type Language } from '../targets';

/** A Python expression whose `application/json` form is `kernelFrames`. It never starts Spark. */
export const FRAMES_EXPRESSION =
  '__import__("importlib").import_module("cosmos_gestures.frames").describe()';

/** A Python expression that has one of our kernels start Spark in the background, for such a cell. */
export function headStartExpression(language: Language): string {
  const extension = '__import__("importlib").import_module("cosmos_gestures.kernel.extension")';
  return `${extension}.Extension.current.head_start.begin("${language}")`;
}

/** The kernel's DataFrames, and as `sql` its temporary views. */
export const kernelFrames = z.object({
  frames: z.array(
    z.object({
      name: z.string(),
      language: z.enum(LANGUAGES),
      streaming: z.boolean(),
      columns: z.array(
        z.object({ name: z.string(), type: z.string(), dataType: sparkType.optional() })
      )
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

/** The data of an output of `TABLE_MIME_TYPE`. Notebooks store it. */
export const tableOutput = z.object({
  version: z.literal(1),
  /** `type` is Spark's short name, such as `bigint` or `array<string>`. */
  columns: z.array(z.object({ name: z.string(), type: z.string(), numeric: z.boolean() })),
  /** Cells are text, so that no digit is lost. Nested ones are JSON, and long ones end in `…`. */
  rows: z.array(z.array(z.string().nullable())),
  /** Whether the DataFrame has other rows too. */
  more: z.boolean(),
  /** Whether these are the latest rows of a stream, in place of a DataFrame's first. */
  latest: z.boolean().optional()
});

export type TableOutput = z.infer<typeof tableOutput>;
export type KernelFrame = z.infer<typeof kernelFrames>['frames'][number];
export type StreamStatus = z.infer<typeof streamStatus>;
