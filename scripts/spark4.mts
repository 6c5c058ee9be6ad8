// A second environment, which differs from .venv only in its Spark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { installEditable } from './build.mts';
import { pythonOf, root, run, whenChanged } from './shell.mjs';
import { buildSpark } from './spark.mts';
import { runPythonTool } from './tools.mts';

const ENVIRONMENT = path.join(root, '.venv-spark4');
const PYTHON = pythonOf(ENVIRONMENT);
const REQUIREMENTS = ['requirements.txt', 'requirements-spark4.txt'];

export async function setUpSpark4(): Promise<void> {
  await whenChanged({ name: 'Installing Spark 4', inputs: REQUIREMENTS, output: PYTHON }, () => {
    runPythonTool('venv', [ENVIRONMENT]);
    const file = path.join(ENVIRONMENT, 'requirements.txt');
    fs.writeFileSync(file, requirements().join('\n'));
    run(PYTHON, ['-m', 'pip', 'install', '--quiet', '--no-deps', '--no-compile', '-r', file]);
  });
  await installEditable(ENVIRONMENT);
  buildSpark(PYTHON);
}

/**
 * Start the tests that have the mark `spark4`. One suite leaves a core half idle, so another can
 * run meanwhile. The function that it returns waits for them, and prints their output.
 */
export async function startTestsOnSpark4(): Promise<() => Promise<void>> {
  await setUpSpark4();
  const log = path.join(root, 'build', 'spark4.log');
  fs.mkdirSync(path.dirname(log), { recursive: true });
  const output = fs.openSync(log, 'w');
  const tests = spawn(PYTHON, ['-m', 'pytest', '-m', 'spark4'], {
    cwd: root,
    // pip compiled nothing, so Python must be free to keep what it compiles.
    env: { ...process.env, PYTHONDONTWRITEBYTECODE: undefined },
    stdio: ['ignore', output, output]
  });
  const ended = once(tests, 'close');
  process.once('exit', () => tests.kill('SIGINT'));
  return async () => {
    await ended;
    console.log(`On Spark 4:\n${fs.readFileSync(log, 'utf8')}`);
    if (tests.exitCode !== 0) {
      throw new Error('The tests failed on Spark 4.');
    }
  };
}

function requirements(): string[] {
  const [shared = [], own = []] = REQUIREMENTS.map(name =>
    fs.readFileSync(path.join(root, name), 'utf8').split(/\r?\n/)
  );
  const nameOf = (line: string) => line.split('==')[0];
  return [...shared.filter(line => !own.map(nameOf).includes(nameOf(line))), ...own];
}
