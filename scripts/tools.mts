import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { python, root, run } from './shell.mjs';

/** Run the command of an installed npm package, without needing a shell for its shim. */
export function runNpmTool(packageName: string, command: string, args: readonly string[]): void {
  const folder = path.join(root, 'node_modules', packageName);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')) as {
    bin: string | Record<string, string>;
  };
  const script = typeof bin === 'string' ? bin : bin[command];
  if (!script) {
    throw new Error(`${packageName} has no command ${command}.`);
  }
  run(process.execPath, [path.join(folder, script), ...args]);
}

/** Start a program. The function returned waits for it, prints its output, and fails as `run` does. */
export function runInBackground(program: string, args: readonly string[]): () => Promise<void> {
  // A file, because nothing would empty a pipe while this process waits for another program.
  const log = path.join(root, 'build', 'background.log');
  fs.mkdirSync(path.dirname(log), { recursive: true });
  const output = fs.openSync(log, 'w');
  const child = spawn(program, args, { cwd: root, stdio: ['ignore', output, output] });
  const exit = once(child, 'exit');
  process.once('exit', () => child.kill());
  return async () => {
    await exit;
    await new Promise(resolve => process.stdout.write(fs.readFileSync(log), resolve));
    if (child.exitCode !== 0) {
      process.exit(child.exitCode ?? 1);
    }
  };
}

/** Run a module of the virtual environment. */
export function runPythonTool(module: string, args: readonly string[]): void {
  run(python, ['-m', module, ...args]);
}
