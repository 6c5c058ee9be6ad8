// The tasks behind `npm run`. Each builds what it needs first.
import { BUILD_STEPS, buildBenchmarks } from './build.mts';
import { archiveSparkClasses, buildSpark, formatScala } from './spark.mts';
import { setUpSpark4, testOnSpark4 } from './spark4.mts';
import { runNpmTool, runPythonTool } from './tools.mts';
import { buildWheel, checkInstall, newUserFolder, playInstalledStory } from './wheel.mts';

type Task = (args: string[]) => Promise<void> | void;

const TYPESCRIPT_PROJECTS = ['.', 'src/core', 'src/lab', 'benchmarks/lab'];

/** One pytest process leaves much of a second core idle. Each worker has its own home and Spark. */
const TWO_WORKERS = ['--numprocesses=2', '--dist=loadfile'];

/** Build the named parts, or all but `spark4`. */
async function setup(parts: string[] = []): Promise<void> {
  const known = [...Object.keys(BUILD_STEPS), 'spark4'];
  const unknown = parts.find(part => !known.includes(part));
  if (unknown) {
    throw new Error(`No part is named ${unknown}: use ${known.join(', ')}.`);
  }
  // The second environment runs the same service and frontend.
  const wanted = parts.includes('spark4') ? [...parts, 'node', 'lab'] : parts;
  for (const [part, step] of Object.entries(BUILD_STEPS)) {
    if (wanted.length === 0 || wanted.includes(part)) {
      await step();
    }
  }
  if (parts.includes('spark4')) {
    await setUpSpark4();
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
  buildSpark();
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
  archiveSparkClasses();
  runPythonTool('pytest', args);
}

async function testUi(args: string[]): Promise<void> {
  await setup();
  archiveSparkClasses();
  runNpmTool('@playwright/test', 'playwright', ['test', '--config=ui-tests', ...args]);
}

async function testInstall(args: string[]): Promise<void> {
  await setup();
  // Its maker would outlast the test.
  process.env.COSMOS_GESTURES_CLASS_ARCHIVE = 'off';
  const folder = newUserFolder();
  checkInstall(folder, args.includes('--from-git'));
  playInstalledStory(folder);
}

async function wheel(): Promise<void> {
  await setup();
  await setUpSpark4();
  buildWheel();
}

async function pictures(): Promise<void> {
  await testUi(['--config=ui-tests/pictures']);
}

async function bench(args: string[]): Promise<void> {
  await setup();
  await setUpSpark4();
  archiveSparkClasses();
  await buildBenchmarks();
  runPythonTool('benchmarks', args);
}

/** Every part, in a few minutes. The cheapest lane comes first, and a failure stops the rest. */
async function test(): Promise<void> {
  await lint();
  testUnit([]);
  await testCli([]);
  await testPython(['-m', 'not long', ...TWO_WORKERS]);
  await testUi(['--grep-invert=@long']);
}

/** What `test` leaves out: Cassandra, MongoDB, Spark 4, the widest matrices and the installed wheel. */
async function testLong(): Promise<void> {
  await setup();
  runNpmTool('vitest', 'vitest', ['run', '--project=long']);
  await testPython(['-m', 'long', ...TWO_WORKERS]);
  await testOnSpark4(TWO_WORKERS);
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
  pictures,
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
