// The tasks behind `npm run`. Each builds what it needs first.
import { BUILD_STEPS, buildBenchmarks } from './build.mts';
import { buildSpark, formatScala } from './spark.mts';
import { runNpmTool, runPythonTool } from './tools.mts';
import { buildWheel, checkInstall, newUserFolder, playInstalledStory } from './wheel.mts';

type Task = (args: string[]) => Promise<void> | void;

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
  runPythonTool('ruff', ['format', '--check']);
  runPythonTool('ruff', ['check']);
  runNpmTool('prettier', 'prettier', ['--check', '.']);
  runNpmTool('dependency-cruiser', 'depcruise', ['--output-type=err-long', 'src']);
  for (const project of TYPESCRIPT_PROJECTS) {
    runNpmTool('typescript', 'tsc', ['-p', project]);
  }
  runPythonTool('mypy', []);
  runNpmTool('eslint', 'eslint', ['--max-warnings=0', '.']);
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

/** Every part, in a few minutes. The cheapest lane comes first, and a failure stops the rest. */
async function test(): Promise<void> {
  await lint();
  testUnit([]);
  await testCli([]);
  await testPython(['-m', 'not long']);
  await testUi(['--grep-invert=@long']);
}

/** What `test` leaves out: Cassandra, MongoDB, the widest matrices and the installed wheel. */
async function testLong(): Promise<void> {
  await setup();
  runNpmTool('vitest', 'vitest', ['run', '--project=long']);
  await testPython(['-m', 'long']);
  await testUi(['--grep=@long']);
  await testInstall([]);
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
  'test:long': testLong,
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
