// The tasks behind `npm run`. Each builds what it needs first.
import { BUILD_STEPS, buildBenchmarks } from './build.mts';
import { buildSpark, formatScala } from './spark.mts';
import { runInBackground, runNpmTool, runPythonTool } from './tools.mts';
import { buildWheel, checkInstall, newUserFolder, playInstalledStory } from './wheel.mts';

type Task = (args: string[]) => Promise<void> | void;

const CONNECTOR_TESTS = ['cassandra', 'mongodb'].map(api => `cosmos_gestures/tests/test_${api}.py`);
const TYPESCRIPT_PROJECTS = ['.', 'src/core', 'src/lab', 'benchmarks/lab'];

/** Build the named parts, or all of them. */
async function setup(parts: string[] = []): Promise<void> {
  const unknown = parts.find(part => !(part in BUILD_STEPS));
  if (unknown) {
    throw new Error(`No part is named ${unknown}: use ${Object.keys(BUILD_STEPS).join(', ')}.`);
  }
  for (const [part, step] of Object.entries(BUILD_STEPS)) {
    if (parts.length === 0 || parts.includes(part)) {
      await step();
    }
  }
}

async function start(args: string[]): Promise<void> {
  await setup();
  process.on('SIGINT', () => undefined);
  runPythonTool('cosmos_gestures', ['lab', ...args]);
}

async function format(): Promise<void> {
  runNpmTool('prettier', 'prettier', ['--write', '--log-level=warn', '.']);
  runPythonTool('ruff', ['format']);
  await formatScala({ check: false });
}

async function lint(): Promise<void> {
  runNpmTool('prettier', 'prettier', ['--check', '.']);
  runNpmTool('eslint', 'eslint', ['--max-warnings=0', '.']);
  for (const project of TYPESCRIPT_PROJECTS) {
    runNpmTool('typescript', 'tsc', ['-p', project]);
  }
  runPythonTool('ruff', ['format', '--check']);
  runPythonTool('ruff', ['check']);
  runPythonTool('mypy', []);
  await formatScala({ check: true });
  // The compiler's warnings are fatal, so a jar that is up to date has none.
  await buildSpark();
}

function testUnit(args: string[]): void {
  runNpmTool('vitest', 'vitest', ['run', '--project=unit', ...args]);
}

async function testCli(args: string[]): Promise<void> {
  await setup(['python', 'node']);
  runNpmTool('vitest', 'vitest', ['run', '--project=cli', ...args]);
}

async function testPython(args: string[]): Promise<void> {
  await setup(Object.keys(BUILD_STEPS).filter(part => part !== 'lab'));
  runPythonTool('pytest', args);
}

async function testUi(args: string[]): Promise<void> {
  await setup();
  runNpmTool('@playwright/test', 'playwright', ['test', '--config=ui-tests', ...args]);
}

async function testInstall(args: string[]): Promise<void> {
  await setup();
  const folder = newUserFolder();
  checkInstall(folder, args.includes('--from-git'));
  playInstalledStory(folder);
}

async function wheel(): Promise<void> {
  await setup();
  buildWheel();
}

async function bench(args: string[]): Promise<void> {
  await setup();
  await buildBenchmarks();
  runPythonTool('benchmarks', args);
}

/** The checks that need neither Spark nor a browser. */
async function testLight([installFolder = newUserFolder()]: string[]): Promise<void> {
  await lint();
  testUnit([]);
  await testCli([]);
  checkInstall(installFolder, false);
}

/** Spark and the browser run one suite at a time, and the light checks beside the first. */
async function test(): Promise<void> {
  await setup();
  const folder = newUserFolder();
  const finishLight = runInBackground(process.execPath, [
    'scripts/tasks.mts',
    'test:light',
    folder
  ]);
  await testPython(CONNECTOR_TESTS.map(file => `--ignore=${file}`));
  // It has also built and fetched the servers that these tests use.
  await finishLight();
  await testPython(CONNECTOR_TESTS);
  await testUi([]);
  playInstalledStory(folder);
}

const TASKS: Record<string, Task> = {
  setup,
  start,
  format,
  lint,
  test,
  'test:unit': testUnit,
  'test:cli': testCli,
  'test:python': testPython,
  'test:ui': testUi,
  'test:light': testLight,
  'test:install': testInstall,
  wheel,
  bench
};

const [name = '', ...args] = process.argv.slice(2);
const task = TASKS[name];
if (!task) {
  throw new Error(`No task is named "${name}": use ${Object.keys(TASKS).join(', ')}.`);
}
if (name.startsWith('test')) {
  // The optimising compiler costs a short-lived JVM more time than it saves.
  process.env.SPARK_SUBMIT_OPTS = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
}
await task(args);
