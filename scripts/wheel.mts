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
  const python = becomeNewUser(folder);

  const install = (extras: string): void => {
    const pinned = [
      '--quiet',
      '--disable-pip-version-check',
      '--no-compile',
      '-c',
      'requirements.txt'
    ];
    run(python, ['-m', 'pip', 'install', ...pinned, `cosmos-gestures${extras} @ ${source}`]);
  };
  const output = (...args: string[]): string => {
    const { stdout, stderr } = spawnSync(python, ['-m', ...args], {
      cwd: folder,
      encoding: 'utf8'
    });
    return stdout + stderr;
  };
  const command = (line: string): string => output('cosmos_gestures', ...line.split(' '));

  if (!fromGit) {
    install('');
    assert.match(
      output('jupyter', 'labextension', 'list'),
      /jupyterlab-cosmos-gestures.*enabled.*OK/
    );
    assert.match(command('preview sandbox products --limit 1'), /"id":/);
    assert.match(command('generate load sandbox orders --target databricks'), /dbutils\.secrets/);
    assert.match(command('store enable sandbox orders'), /`store` extra/);
    fs.writeFileSync(path.join(folder, 'cell.py'), 'spark.read.format("cosmos.items").load()');
    assert.match(command('check cell.py'), /cosmos\.oltp/);
    const cell = `${command('generate setup sandbox')}${command('generate load sandbox products')}`;
    assert.match(output('IPython', '--no-banner', '-c', cell), /needs PySpark.*extra "spark"/);
  }
  install('[spark]');
}

/** Play the main story in a browser, on what `checkInstall` has installed. */
export function playInstalledStory(folder: string): void {
  process.env.COSMOS_GESTURES_TEST_PYTHON = becomeNewUser(folder);
  runNpmTool('@playwright/test', 'playwright', ['test', '--config=ui-tests', 'story.spec']);
}

/** Give this process the new user's environment, and return their Python. */
function becomeNewUser(folder: string): string {
  const bin = path.join(folder, 'venv', path.basename(venvBin));
  process.env.PATH = [bin, ...withoutHiddenTools(folder)].join(path.delimiter);
  process.env.COSMOS_GESTURES_HOME = path.join(folder, 'home');
  delete process.env.JAVA_HOME;
  // pip compiled nothing, so Python must be free to keep what it compiles.
  delete process.env.PYTHONDONTWRITEBYTECODE;
  return path.join(bin, isWindows ? 'python.exe' : 'python');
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
