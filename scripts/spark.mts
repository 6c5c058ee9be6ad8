// Builds the jars with the Scala compiler that PySpark ships, so that no JDK or Maven is needed.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { fetchDelta } from './delta.mts';
import { runJava, sparkJars } from './java.mts';
import { python, root, run, venv, whenChanged } from './shell.mjs';

const JAR = 'cosmos_gestures/built/cosmos-gestures.jar';
/** A jar of its own, because it must be loaded beside the connector, which comes later. */
const CASSANDRA_JAR = 'cosmos_gestures/built/cosmos-gestures-cassandra.jar';
const SCALAFMT = path.join(venv, 'scalafmt');

export async function buildSpark(): Promise<void> {
  await fetchDelta();
  await whenChanged(
    { name: 'Building the Spark jars', inputs: ['spark', 'scripts/spark.mts'], output: JAR },
    () => {
      const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'cosmos-gestures-'));
      process.once('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
      const [main, cassandra] = [path.join(scratch, 'main'), path.join(scratch, 'cassandra')];
      fs.cpSync(path.join(root, 'spark/resources'), main, { recursive: true });
      compileScala(main);
      fs.rmSync(path.join(main, 'com/datastax'), { recursive: true });
      fs.mkdirSync(path.join(cassandra, 'cosmosgestures'), { recursive: true });
      const part = 'cosmosgestures/cassandra';
      fs.renameSync(path.join(main, part), path.join(cassandra, part));
      pack(cassandra, path.join(root, CASSANDRA_JAR));
      pack(main, path.join(root, JAR));
    }
  );
}

function pack(folder: string, jar: string): void {
  // Renamed into place, because a running Spark may have the old jar open.
  const draft = `${jar}.${process.pid}`;
  const members = fs.readdirSync(folder).map(name => path.join(folder, name));
  fs.mkdirSync(path.dirname(jar), { recursive: true });
  run(python, ['-m', 'zipfile', '--create', draft, ...members]);
  fs.renameSync(draft, jar);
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

function compileScala(output: string): void {
  runJava(sparkJars(), [
    ...['scala.tools.nsc.Main', '-usejavacp', '-encoding', 'UTF-8', '-d', output],
    ...['-deprecation', '-feature', '-unchecked', '-Xlint', '-Xfatal-warnings'],
    ...scalaSources()
  ]);
}

function scalaSources(): string[] {
  return fs.globSync('spark/**/*.scala', { cwd: root });
}
