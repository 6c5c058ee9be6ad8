import type { ISessionContext } from '@jupyterlab/apputils';
import type { Kernel } from '@jupyterlab/services';
import * as z from 'zod';

import {
  FRAMES_EXPRESSION,
  headStartExpression,
  kernelFrames,
  type KernelFrame
} from '../../core/contract/kernel';
import type { Language } from '../../core/targets';
import { isOurKernel } from './language';

const PATIENCE_MS = 5000;

const NEW_OR_GONE: readonly Kernel.Status[] = ['starting', 'restarting', 'autorestarting', 'dead'];

const reply = z.object({
  execution_count: z.number().optional(),
  user_expressions: z.object({ frames: z.unknown(), spark: z.unknown() })
});
const framesResult = z.object({ data: z.object({ 'application/json': kernelFrames }) });
const falseResult = z.object({ data: z.object({ 'text/plain': z.literal('False') }) });

/** What a kernel has told. One that is at work or of another kind tells nothing. */
export interface IKernelFacts {
  readonly frames?: KernelFrame[];
  /** The highest prompt that a set-up cell can have from this kernel: 0 if none has run in it. */
  readonly lastPrompt?: number;
}

/** Ask a kernel for its DataFrames and views, leaving no trace in its history. */
export async function askKernel(
  kernel: Kernel.IKernelConnection | null | undefined
): Promise<IKernelFacts> {
  if (!kernel || NEW_OR_GONE.includes(kernel.status)) {
    return { lastPrompt: 0 };
  }
  if (kernel.status !== 'idle' || kernel.connectionStatus !== 'connected') {
    return {};
  }
  // A kernel that forwards its cells to a cluster might start a session there, even for no code.
  if (!isOurKernel(kernel.name) && (await kernel.info).implementation !== 'ipython') {
    return {};
  }
  const future = evaluate(kernel, { frames: FRAMES_EXPRESSION, spark: '"spark" in globals()' });
  // Disposing of the future rejects `done`.
  const timer = setTimeout(() => future.dispose(), PATIENCE_MS);
  try {
    const content = reply.parse((await future.done).content);
    const { frames, spark } = content.user_expressions;
    return {
      frames: framesResult.safeParse(frames).data?.data['application/json'].frames,
      // Every set-up leaves the name `spark` defined.
      lastPrompt: falseResult.safeParse(spark).success ? 0 : content.execution_count
    };
  } catch {
    return {};
  } finally {
    clearTimeout(timer);
    future.dispose();
  }
}

/** Have Spark start while the user reads a new cell, if the notebook has one of our kernels. */
export async function startSparkAhead(context: ISessionContext, language: Language): Promise<void> {
  await context.ready;
  const kernel = context.session?.kernel;
  if (kernel && isOurKernel(kernel.name)) {
    await evaluate(kernel, { start: headStartExpression(language) }).done;
  }
}

function evaluate(
  kernel: Kernel.IKernelConnection,
  expressions: Record<string, string>
): ReturnType<Kernel.IKernelConnection['requestExecute']> {
  return kernel.requestExecute({
    code: '',
    silent: true,
    store_history: false,
    stop_on_error: false,
    user_expressions: expressions
  });
}
