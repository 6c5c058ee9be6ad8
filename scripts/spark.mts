import fs from 'node:fs';
import path from 'node:path';

import { runJava, sparkJars } from './java.mts';
import { python, root, run, venv, whenChanged } from './shell.mjs';

const SCALAFMT = path.join(venv, 'scalafmt');

/** Build the jars for this Python's Spark, unless they are up to date. */
export function buildSpark(interpreter = python): void {
  run(interpreter, ['-m', 'cosmos_gestures.sparkjars']);
}

/** Make the class-data archive now, rather than beside the first test that starts a kernel. */
export function archiveSparkClasses(): void {
  run(python, ['-m', 'cosmos_gestures.rehearsal']);
}

/** Format the Scala sources, or with `check` fail if that would change one. */
export async function formatScala({ check }: { check: boolean }): Promise<void> {
  await fetchScalafmt();
  runJava(path.join(SCALAFMT, '*'), [
    ...['org.scalafmt.cli.Cli', '--non-interactive', ...(check ? ['--test'] : [])],
    ...scalaSources()
  ]);
}

/** Get the version that .scalafmt.conf names, with the Ivy that PySpark ships. */
function fetchScalafmt(): Promise<void> {
  const configuration = fs.readFileSync(path.join(root, '.scalafmt.conf'), 'utf8');
  const version = /^version = (\S+)/m.exec(configuration)?.[1] ?? '';
  return whenChanged(
    { name: 'Fetching scalafmt', inputs: ['.scalafmt.conf', 'scripts/scalafmt'], output: SCALAFMT },
    () => {
      fs.rmSync(SCALAFMT, { recursive: true, force: true });
      runJava(sparkJars(), [
        ...[`-Dscalafmt.version=${version}`, 'org.apache.ivy.Main', '-error'],
        ...['-settings', 'scripts/scalafmt/ivysettings.xml', '-ivy', 'scripts/scalafmt/ivy.xml'],
        ...['-cache', path.join(venv, 'ivy'), '-types', 'jar', 'bundle'],
        ...['-retrieve', path.join(SCALAFMT, '[artifact].[ext]')]
      ]);
    }
  );
}

function scalaSources(): string[] {
  return fs.globSync('spark/**/*.scala', { cwd: root });
}
