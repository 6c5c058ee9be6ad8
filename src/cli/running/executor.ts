// A kernel that runs cells. Python holds it, since nbclient is there.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import readline from 'node:readline';

import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { parseJson } from '../../core/common/json';
import { pythonPath } from '../common/environment';

const execution = z.object({
  outputs: z.array(z.record(z.string(), z.unknown())),
  count: z.int().nullable(),
  error: z.string().nullable(),
  /** Whether it was ended while it waited for a stream. */
  wasCut: z.boolean()
});

export type Execution = z.infer<typeof execution>;

interface IExecutorOptions {
  readonly kernel: string;
  /** The kernel's working folder. */
  readonly folder: string;
  readonly streamSeconds: number;
  readonly environment: Readonly<Record<string, string>>;
}

export class Executor implements AsyncDisposable {
  constructor({ kernel, folder, streamSeconds, environment }: IExecutorOptions) {
    const args = ['-m', 'cosmos_gestures.run', kernel, folder, String(streamSeconds)];
    // Detached, so that Ctrl+C reaches only us. It ends when its input does.
    const child = spawn(pythonPath(), args, {
      cwd: import.meta.dirname,
      env: { ...process.env, ...environment },
      stdio: ['pipe', 'pipe', 'inherit'],
      detached: true,
      windowsHide: true
    });
    this._input = child.stdin.on('error', () => undefined);
    this._replies = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
    this._ended = once(child, 'close');
  }

  /** @throws GesturesError if the kernel has ended. */
  async execute(source: string): Promise<Execution> {
    this._input.write(`${JSON.stringify(source)}\n`);
    const reply = await this._replies.next();
    if (reply.done) {
      const cause = this._input.writableEnded ? 'The run was stopped.' : 'The kernel has died.';
      throw new GesturesError('internal', cause);
    }
    return execution.parse(parseJson(reply.value));
  }

  /** End the kernel, and with it the cell that runs. */
  stop(): void {
    this._input.end();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.stop();
    await this._ended;
  }

  private readonly _input: NodeJS.WritableStream & { writableEnded: boolean };
  private readonly _replies: AsyncIterator<string>;
  private readonly _ended: Promise<unknown>;
}
