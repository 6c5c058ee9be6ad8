// A second environment, which differs from .venv only in its Spark.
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

/** Run the tests that have the mark `spark4`. */
export async function testOnSpark4(args: readonly string[]): Promise<void> {
  await setUpSpark4();
  // pip compiled nothing, so Python must be free to keep what it compiles.
  delete process.env.PYTHONDONTWRITEBYTECODE;
  // Making an archive would take longer than it saves these few JVMs.
  process.env.COSMOS_GESTURES_CLASS_ARCHIVE = 'off';
  run(PYTHON, ['-m', 'pytest', '-m', 'spark4', ...args]);
  delete process.env.COSMOS_GESTURES_CLASS_ARCHIVE;
}

function requirements(): string[] {
  const [shared = [], own = []] = REQUIREMENTS.map(name =>
    fs.readFileSync(path.join(root, name), 'utf8').split(/\r?\n/)
  );
  const nameOf = (line: string) => line.split('==')[0];
  return [...shared.filter(line => !own.map(nameOf).includes(nameOf(line))), ...own];
}
