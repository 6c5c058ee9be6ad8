import { execFile, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { afterAll, expect, vi } from 'vitest';

import { readAddress } from '../../service/home/address';
import { temporaryFolders } from '../../service/testing/folders';

const COMMAND = path.resolve(
  '.venv',
  process.platform === 'win32' ? 'Scripts' : 'bin',
  'cosmos-gestures'
);

export function isRunning(pid: number): boolean {
  try {
    // An orphan that has ended stays a zombie where nothing reaps it, as in many containers.
    // Its files close only with its last thread.
    const file = `/proc/${pid}/status`;
    const status = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    return process.kill(pid, 0) && !/^State:\s+Z[^]*^Threads:\s+1$/m.test(status);
  } catch {
    return false;
  }
}

/** The installed command, with a home folder of its own. */
export class Cli {
  constructor(readonly home: string) {}

  run(args: string[], env: Record<string, string> = {}, program = COMMAND) {
    return new Promise<{ code: number; stdout: string; stderr: string }>(resolve => {
      const options = { env: this._environment(env), maxBuffer: 2 ** 28 };
      execFile(program, args, options, (error, stdout, stderr) =>
        resolve({ code: Number(error?.code ?? 0), stdout, stderr })
      );
    });
  }

  python(script: string) {
    return this.run(['-c', script], {}, path.join(path.dirname(COMMAND), 'python'));
  }

  async json(...args: string[]) {
    const { code, stdout, stderr } = await this.run([...args, '--json']);
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  spawn(...args: string[]) {
    return spawn(COMMAND, args, { env: this._environment({}) });
  }

  file(name: string, content: string | Uint8Array): string {
    const file = path.join(path.dirname(this.home), name);
    fs.writeFileSync(file, content);
    return file;
  }

  async stopService(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const pid = readAddress(this.home)?.pid;
    if (pid !== undefined && isRunning(pid)) {
      process.kill(pid, signal);
      await vi.waitUntil(() => !isRunning(pid), { timeout: 30_000 });
    }
  }

  private _environment(env: Record<string, string>) {
    return { ...process.env, COSMOS_GESTURES_HOME: this.home, ...env };
  }
}

/** Returns a maker of new homes, whose services are stopped after the test file. */
export function temporaryHomes(): () => Cli {
  const newFolder = temporaryFolders();
  const made: Cli[] = [];
  afterAll(() => Promise.all(made.map(cli => cli.stopService())));
  return () => {
    const cli = new Cli(path.join(newFolder(), 'home'));
    made.push(cli);
    return cli;
  };
}
