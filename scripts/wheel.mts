// Installs the product as a stranger would, outside the checkout and with no Node, Java or Maven.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { isWindows, root, run, venvBin } from './shell.mjs';
import { runNpmTool, runPythonTool } from './tools.mts';

const HIDDEN_TOOL = /^(node|nodejs|npm|npx|java|javac|mvn)(\.\w+)?$/;

/** The two ends of what pyproject.toml allows. The other tests run on a release between them. */
const NEWEST_HOSTS = ['jupyterlab==4.7.0', 'notebook==7.7.0', 'httpx2==2.18.1'];
const OLDEST_HOSTS = ['jupyterlab==4.3.1'];

export function buildWheel(folder = path.join(root, 'dist')): string {
  fs.rmSync(folder, { recursive: true, force: true });
  runPythonTool('hatchling', ['build', '--target=wheel', `--directory=${folder}`]);
  return path.join(folder, fs.readdirSync(folder)[0] ?? '');
}

/** A folder for a new user's environment, which is removed when this process ends. */
export function newUserFolder(): string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'new user é '));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** @param fromGit Whether to install the last commit from a git URL, in place of a wheel. */
export function checkInstall(folder: string, fromGit: boolean): void {
  // An older pip takes a git URL without a host for a path.
  const source = fromGit
    ? `git+file://localhost${pathToFileURL(root).pathname}`
    : pathToFileURL(buildWheel(path.join(folder, 'dist'))).href;
  runPythonTool('venv', [path.join(folder, 'venv')]);
  becomeNewUser(folder);

  const install = (extras: string): void =>
    pipInstall(folder, [`cosmos-gestures${extras} @ ${source}`, ...NEWEST_HOSTS]);
  const output = (...args: string[]): string => outputOf(folder, args);
  const command = (line: string): string => output('cosmos_gestures', ...line.split(' '));

  if (!fromGit) {
    install('');
    assertAccepted(folder);
    assert.match(command('preview sandbox products --limit 1'), /"id":/);
    assert.match(command('generate load sandbox orders --target databricks'), /dbutils\.secrets/);
    assert.match(command('store enable sandbox orders'), /`store` extra/);
    fs.writeFileSync(path.join(folder, 'cell.py'), 'spark.read.format("cosmos.items").load()');
    assert.match(command('check cell.py'), /cosmos\.oltp/);
    const cell = `${command('generate setup sandbox')}${command('generate load sandbox products')}`;
    assert.match(output('IPython', '--no-banner', '-c', cell), /needs PySpark.*extra "spark"/);
  }
  install('[spark]');
  // After an install from git this compiles the jar, without which no gesture starts Spark.
  assert.match(command('doctor'), /cosmos-gestures\.jar/);
}

/** Play the main story in a browser on what `checkInstall` has installed, then on the oldest host. */
export function playInstalledStory(folder: string): void {
  process.env.COSMOS_GESTURES_TEST_PYTHON = pythonIn(folder);
  const play = (...specs: string[]): void =>
    runNpmTool('@playwright/test', 'playwright', ['test', '--config=ui-tests', ...specs]);
  play('story.spec', 'notebook7.spec');

  run(pythonIn(folder), ['-m', 'pip', 'uninstall', '--quiet', '--yes', 'notebook']);
  pipInstall(folder, ['cosmos-gestures', ...OLDEST_HOSTS]);
  assertAccepted(folder);
  play('story.spec');
}

/** Install with the versions of requirements.txt, but for JupyterLab's own. */
function pipInstall(folder: string, packages: string[]): void {
  const pins = fs.readFileSync(path.join(root, 'requirements.txt'), 'utf8');
  const constraints = path.join(folder, 'constraints.txt');
  fs.writeFileSync(constraints, pins.replace(/^jupyterlab==.*$/m, ''));
  const options = ['--quiet', '--disable-pip-version-check', '--no-compile', '-c', constraints];
  run(pythonIn(folder), ['-m', 'pip', 'install', ...options, ...packages]);
}

function assertAccepted(folder: string): void {
  const listed = outputOf(folder, ['jupyter', 'labextension', 'list']);
  assert.match(listed, /jupyterlab-cosmos-gestures.*enabled.*OK/);
}

/** What a module of the new user's Python prints. */
function outputOf(folder: string, args: string[]): string {
  const options = { cwd: folder, encoding: 'utf8' } as const;
  const { stdout, stderr } = spawnSync(pythonIn(folder), ['-m', ...args], options);
  return stdout + stderr;
}

function pythonIn(folder: string): string {
  return path.join(folder, 'venv', path.basename(venvBin), isWindows ? 'python.exe' : 'python');
}

/** Give this process the new user's environment. */
function becomeNewUser(folder: string): void {
  const bin = path.dirname(pythonIn(folder));
  process.env.PATH = [bin, ...withoutHiddenTools(folder)].join(path.delimiter);
  process.env.COSMOS_GESTURES_HOME = path.join(folder, 'home');
  delete process.env.JAVA_HOME;
  // pip compiled nothing, so Python must be free to keep what it compiles.
  delete process.env.PYTHONDONTWRITEBYTECODE;
}

/** The folders of PATH. One that holds a tool to hide is replaced by links to all the others. */
function withoutHiddenTools(scratch: string): string[] {
  const folders = new Set((process.env.PATH ?? '').split(path.delimiter));
  return [...folders]
    .filter(folder => folder !== venvBin && fs.existsSync(folder))
    .flatMap(folder => {
      const names = fs.readdirSync(folder);
      if (!names.some(name => HIDDEN_TOOL.test(name))) {
        return folder;
      }
      const links = fs.mkdtempSync(path.join(scratch, 'path-'));
      for (const name of isWindows ? [] : names.filter(name => !HIDDEN_TOOL.test(name))) {
        fs.symlinkSync(path.join(folder, name), path.join(links, name));
      }
      return links;
    });
}
