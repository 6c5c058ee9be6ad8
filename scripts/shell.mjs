// Plain JavaScript, because it runs on the user's Node before Node 24 is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const isWindows = process.platform === 'win32';
export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
export const venv = path.join(root, '.venv');
export const venvBin = path.join(venv, isWindows ? 'Scripts' : 'bin');
/** Set while pip builds a wheel, in an environment that has the tools already. */
export const buildPython = process.env.COSMOS_GESTURES_BUILD_PYTHON;
export const python = buildPython ?? pythonOf(venv);

/**
 * @param {string} environment
 * @returns {string}
 */
export function pythonOf(environment) {
  return path.join(environment, isWindows ? 'Scripts/python.exe' : 'bin/python');
}

/**
 * Run a program from the project's root, and end this process if it fails.
 *
 * @param {string} program
 * @param {readonly string[]} args
 */
export function run(program, args) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit' });
  if (status !== 0) {
    console.error(`Failed: ${[program, ...args].join(' ')}`, error?.message ?? '');
    process.exit(status ?? 1);
  }
}

/**
 * Evaluate Python code in the virtual environment and return what it prints.
 *
 * @param {string} code
 * @returns {string}
 */
export function askPython(code) {
  const { status, stdout } = spawnSync(python, ['-X', 'utf8', '-c', code], {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit']
  });
  if (status !== 0) {
    process.exit(status ?? 1);
  }
  return stdout.trim();
}

/**
 * Do a step, unless its output exists and its inputs are as they were when it last succeeded.
 *
 * @param {{ name: string, inputs: readonly string[], output: string }} step
 * @param {() => void | Promise<void>} action
 */
export async function whenChanged({ name, inputs, output }, action) {
  const stamp = path.join(venv, 'stamps', name.replace(/\W+/g, '-'));
  const digest = fingerprint(inputs);
  const isCurrent =
    fs.existsSync(path.resolve(root, output)) &&
    fs.existsSync(stamp) &&
    fs.readFileSync(stamp, 'utf8') === digest;
  if (isCurrent) {
    return;
  }
  console.error(`${name}…`);
  fs.rmSync(stamp, { force: true });
  await action();
  fs.mkdirSync(path.dirname(stamp), { recursive: true });
  fs.writeFileSync(stamp, digest);
}

/**
 * @param {readonly string[]} inputs
 * @returns {string}
 */
function fingerprint(inputs) {
  const hash = createHash('sha256');
  /** @param {string} entry */
  const add = entry => {
    const location = path.join(root, entry);
    if (fs.statSync(location).isDirectory()) {
      for (const child of fs.readdirSync(location).sort()) {
        add(path.join(entry, child));
      }
    } else if (!/\.test\.tsx?$/.test(entry)) {
      hash.update(entry).update(fs.readFileSync(location));
    }
  };
  inputs.forEach(add);
  return hash.digest('hex');
}
