import fs from 'node:fs';
import path from 'node:path';

import { build, type BuildOptions } from 'esbuild';

import type * as apis from '../src/core/apis';
import type * as secrets from '../src/core/common/secrets';
import type * as lacking from '../src/core/rules/lacking';
import type * as schemas from '../src/lab/schemas';
import { noticesFor } from './notices.mts';
import { pythonOf, root, run, venv, whenChanged } from './shell.mjs';
import { buildSpark } from './spark.mts';
import { runNpmTool } from './tools.mts';

const LAB_OUTPUT = 'cosmos_gestures/labextension';
const SCHEMA_OUTPUT = 'lib/schema';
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
        entryPoints: { cli: 'src/cli/main.ts', sandbox: 'src/cli/hosting/sandboxworker.ts' },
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
      await writePatterns();
    }
  );
}

/** Run one of our modules here. Node cannot import it itself, since its imports have no extensions. */
async function importSource<Module>(file: string): Promise<Module> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [file],
    bundle: true,
    format: 'esm',
    write: false
  });
  const code = encodeURIComponent(outputFiles[0]?.text ?? '');
  return (await import(`data:text/javascript,${code}`)) as Module;
}

/** The rules that Python needs before, or without, asking the service. */
async function writePatterns(): Promise<void> {
  const { REDACTION_PATTERN } = await importSource<typeof secrets>('src/core/common/secrets.ts');
  const { CONNECTOR_MENTION } = await importSource<typeof apis>('src/core/apis/index.ts');
  const { LIBRARIES, UTILITIES } = await importSource<typeof lacking>('src/core/rules/lacking.ts');
  const patterns = {
    secrets: REDACTION_PATTERN,
    connectors: CONNECTOR_MENTION,
    libraries: LIBRARIES,
    utilities: UTILITIES
  };
  fs.writeFileSync(path.join(root, NODE_OUTPUT, 'patterns.json'), JSON.stringify(patterns));
}

async function writeSchemas(): Promise<void> {
  const { SCHEMA_COMPLETIONS } = await importSource<typeof schemas>('src/lab/schemas/index.ts');
  fs.cpSync(path.join(root, 'schema'), path.join(root, SCHEMA_OUTPUT), { recursive: true });
  for (const [name, complete] of Object.entries(SCHEMA_COMPLETIONS)) {
    const file = path.join(root, SCHEMA_OUTPUT, name);
    const written = JSON.parse(fs.readFileSync(file, 'utf8')) as Record<string, unknown>;
    fs.writeFileSync(file, JSON.stringify(complete(written), undefined, 2));
  }
}

export async function buildBenchmarks(): Promise<void> {
  await build({ ...FOR_NODE, entryPoints: ['benchmarks/main.ts'], outdir: 'build/benchmarks' });
}

/**
 * The builder asks the page for the versions of one JupyterLab release. This is that release's
 * description, with our wider ranges in their place.
 */
function writeCorePackage(): string {
  type Package = Record<'dependencies' | 'resolutions', Record<string, string>>;
  const read = (file: string) =>
    JSON.parse(fs.readFileSync(path.join(root, file), 'utf8')) as Package;
  const core = read('node_modules/@jupyterlab/core-meta/core.package.json');
  for (const [name, range] of Object.entries(read('package.json').dependencies)) {
    if (name.startsWith('@jupyter') && name in core.resolutions) {
      core.resolutions[name] = range;
    }
  }
  const file = path.join(root, 'lib', 'core.package.json');
  fs.writeFileSync(file, JSON.stringify(core));
  return file;
}

function buildLab(): Promise<void> {
  return whenChanged(
    {
      name: 'Building the JupyterLab extension',
      inputs: ['src/core', 'src/lab', 'style', 'schema', 'package.json', 'package-lock.json'],
      output: `${LAB_OUTPUT}/package.json`
    },
    async () => {
      fs.rmSync(path.join(root, 'lib'), { recursive: true, force: true });
      await writeSchemas();
      runNpmTool('typescript', 'tsc', ['-p', 'src/lab', '--noCheck', '--noEmit', 'false']);
      run(process.execPath, [
        'node_modules/@jupyter/builder/lib/build-labextension.js',
        '--core-package-file',
        writeCorePackage(),
        root
      ]);
    }
  );
}

/** Install the Python package in place, with JupyterLab reading the frontend from the checkout. */
export function installEditable(environment = venv): Promise<void> {
  const installed = path.join(
    environment,
    'share/jupyter/labextensions/jupyterlab-cosmos-gestures'
  );
  return whenChanged(
    {
      name: `Installing cosmos-gestures in ${path.basename(environment)}`,
      inputs: ['pyproject.toml', 'jupyter-config'],
      output: installed
    },
    () => {
      // Unlink first, or pip would uninstall the built files through the link.
      fs.rmSync(installed, { recursive: true, force: true });
      fs.mkdirSync(path.join(root, LAB_OUTPUT), { recursive: true });
      const options = ['--quiet', '--no-deps', '--no-build-isolation'];
      run(pythonOf(environment), ['-m', 'pip', 'install', ...options, '-e', '.']);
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
