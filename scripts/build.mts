import fs from 'node:fs';
import path from 'node:path';

import { build, transform, type BuildOptions } from 'esbuild';

import type * as secrets from '../src/core/secrets';
import { noticesFor } from './notices.mts';
import { root, run, venv, whenChanged } from './shell.mjs';
import { buildSpark } from './spark.mts';
import { runNpmTool, runPythonTool } from './tools.mts';

const LAB_OUTPUT = 'cosmos_gestures/labextension';
const NODE_OUTPUT = 'cosmos_gestures/built';

const FOR_NODE = {
  absWorkingDir: root,
  outExtension: { '.js': '.mjs' },
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  // This package's main file loads its parts in a way that no bundler can follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  target: 'node24',
  // Bundled CommonJS packages still call require() for Node's own modules.
  banner: {
    js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);"
  }
} satisfies BuildOptions;

/** Bundle the command line, the service and the sandbox, so that they need no node_modules. */
function buildNode(): Promise<void> {
  const inputs = ['core', 'service', 'sandbox', 'cli'].map(part => `src/${part}`);
  return whenChanged(
    {
      name: 'Building the service',
      inputs: [...inputs, 'package-lock.json', 'scripts/build.mts'],
      output: `${NODE_OUTPUT}/cli.mjs`
    },
    async () => {
      const { metafile } = await build({
        ...FOR_NODE,
        entryPoints: { cli: 'src/cli/main.ts', sandbox: 'src/cli/sandboxworker.ts' },
        outdir: NODE_OUTPUT,
        metafile: true
      });
      // Chunks are named by their content, so old ones would pile up and reach the wheel.
      for (const name of fs.readdirSync(path.join(root, NODE_OUTPUT))) {
        if (name.endsWith('.mjs') && !(`${NODE_OUTPUT}/${name}` in metafile.outputs)) {
          fs.rmSync(path.join(root, NODE_OUTPUT, name));
        }
      }
      fs.writeFileSync(path.join(root, NODE_OUTPUT, 'NOTICES.txt'), noticesFor(metafile));
      fs.writeFileSync(path.join(root, NODE_OUTPUT, 'redaction.txt'), await redactionPattern());
    }
  );
}

/** For Python. Node would import the file too, but warns that its package has no module type. */
async function redactionPattern(): Promise<string> {
  const source = fs.readFileSync(path.join(root, 'src/core/secrets.ts'), 'utf8');
  const { code } = await transform(source, { loader: 'ts' });
  const url = `data:text/javascript,${encodeURIComponent(code)}`;
  return ((await import(url)) as typeof secrets).REDACTION_PATTERN;
}

export async function buildBenchmarks(): Promise<void> {
  await build({ ...FOR_NODE, entryPoints: ['benchmarks/main.ts'], outdir: 'build/benchmarks' });
}

function buildLab(): Promise<void> {
  return whenChanged(
    {
      name: 'Building the JupyterLab extension',
      inputs: ['src/core', 'src/lab', 'style', 'schema', 'package.json', 'package-lock.json'],
      output: `${LAB_OUTPUT}/package.json`
    },
    () => {
      fs.rmSync(path.join(root, 'lib'), { recursive: true, force: true });
      runNpmTool('typescript', 'tsc', ['-p', 'src/lab', '--noCheck', '--noEmit', 'false']);
      run(process.execPath, [
        'node_modules/@jupyter/builder/lib/build-labextension.js',
        '--core-package-file',
        path.join(root, 'node_modules/@jupyterlab/core-meta/core.package.json'),
        root
      ]);
    }
  );
}

/** Install the Python package in place, with JupyterLab reading the frontend from the checkout. */
function installEditable(): Promise<void> {
  const installed = path.join(venv, 'share/jupyter/labextensions/jupyterlab-cosmos-gestures');
  return whenChanged(
    {
      name: 'Installing cosmos-gestures',
      inputs: ['pyproject.toml', 'jupyter-config'],
      output: installed
    },
    () => {
      // Unlink first, or pip would uninstall the built files through the link.
      fs.rmSync(installed, { recursive: true, force: true });
      fs.mkdirSync(path.join(root, LAB_OUTPUT), { recursive: true });
      runPythonTool('pip', ['install', '--quiet', '--no-deps', '--no-build-isolation', '-e', '.']);
      fs.rmSync(installed, { recursive: true, force: true });
      fs.mkdirSync(path.dirname(installed), { recursive: true });
      fs.symlinkSync(path.join(root, LAB_OUTPUT), installed, 'junction');
    }
  );
}

export const BUILD_STEPS = {
  python: installEditable,
  node: buildNode,
  spark: buildSpark,
  lab: buildLab
};
