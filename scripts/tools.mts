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

/** Run a module of the virtual environment. */
export function runPythonTool(module: string, args: readonly string[]): void {
  run(python, ['-m', module, ...args]);
}
