import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import readline from 'node:readline';

import pLimit from 'p-limit';
import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { parseJson } from '../../core/common/json';

const HAS_PACKAGES =
  'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ["deltalake", "pyarrow"])))';

/** Arrow's own allocator, and an arena for each thread, keep a third more memory for no gain in speed. */
const FRUGAL = { ARROW_DEFAULT_MEMORY_POOL: 'system', MALLOC_ARENA_MAX: '1' };

const writerReply = z.union([z.object({ error: z.string() }), z.object({ result: z.unknown() })]);

interface IWriterProcess {
  readonly child: ChildProcessWithoutNullStreams;
  readonly replies: AsyncIterator<string, undefined>;
}

/** The Python process that writes Delta tables. It starts when needed, and again if it dies. */
export class DeltaWriter {
  constructor(private readonly _python: string) {}

  /** Whether the `store` extra is installed. */
  get isAvailable(): boolean {
    return (this._isAvailable ||= spawnSync(this._python, ['-c', HAS_PACKAGES]).status === 0);
  }

  checkAvailable(): void {
    if (!this.isAvailable) {
      throw new GesturesError(
        'invalid',
        'The analytical store needs deltalake and pyarrow: install cosmos-gestures with its `store` extra.'
      );
    }
  }

  /** Call a method of `StoreTable` in cosmos_gestures/store/table.py. Calls run one at a time. */
  call(table: string, method: string, args: object): Promise<unknown> {
    return this._limit(async () => {
      const { child, replies } = (this._process ??= this._start());
      child.stdin.write(`${JSON.stringify({ table, method, arguments: args })}\n`);
      const { value: line } = await replies.next();
      if (line === undefined) {
        this._process = undefined;
        throw new GesturesError('internal', 'The Delta writer ended before it had answered.');
      }
      const reply = writerReply.parse(parseJson(line));
      if ('error' in reply) {
        throw explain(reply.error, table);
      }
      return reply.result;
    });
  }

  /** End the process. A commit under way either lands whole or not at all. */
  kill(): void {
    this._process?.child.kill('SIGKILL');
  }

  private _start(): IWriterProcess {
    this.checkAvailable();
    const child = spawn(this._python, ['-m', 'cosmos_gestures.store'], {
      windowsHide: true,
      env: { ...FRUGAL, ...process.env }
    });
    // However it fails, its output ends, and the call under way reports that.
    child.on('error', () => undefined).stdin.on('error', () => undefined);
    child.stderr.pipe(process.stderr, { end: false });
    const started = {
      child,
      replies: readline.createInterface(child.stdout)[Symbol.asyncIterator]()
    };
    child.once('exit', () => {
      if (this._process === started) {
        this._process = undefined;
      }
    });
    return started;
  }

  private _isAvailable = false;
  private _process?: IWriterProcess;
  private readonly _limit = pLimit(1);
}

/** A failure to write under `folder`, with what to do about it. */
export function explain(cause: string, folder: string): GesturesError {
  return new GesturesError(
    'internal',
    /No space left|not enough space|quota exceeded|File too large|ENOSPC/i.test(cause)
      ? `The disk that holds ${folder} is full. The table is whole, and sync goes on once there is room.`
      : `The table at ${folder} could not be written or read: ${cause.split('\n')[0] ?? ''}`
  );
}
