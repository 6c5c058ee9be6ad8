// Java loads Spark's classes much faster from a class-data archive, and the tests start many JVMs.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { python, root, venv, whenChanged } from './shell.mjs';

const ARCHIVE = path.join(venv, 'spark-classes.jsa');

/** The archive holds the classes that this loads. */
const REHEARSAL = `
%load_ext cosmos_gestures
link = {"spark.synapse.linkedService": "sandbox", "spark.cosmos.container": "products"}
products = spark.read.load(format="cosmos.oltp", **link)
products.write.saveAsTable("products")
display(spark.sql("SELECT id, count(*) FROM products GROUP BY id"))
changes = spark.readStream.load(format="cosmos.oltp.changeFeed", **link)
changes.writeStream.trigger(availableNow=True).start(format="noop").awaitTermination()
get_ipython().run_cell_magic("spark", "", "spark.range(1).count()")
`;

/** Let the JVMs that this process starts use the archive. One that it does not fit ignores it. */
export async function shareSparkClasses(): Promise<void> {
  // Java would report a misfit on standard output, which tests read.
  const withOption = (option: string) =>
    `${process.env.SPARK_SUBMIT_OPTS ?? ''} -Xlog:disable "-XX:${option}=${ARCHIVE}"`;
  const inputs = ['requirements.txt', 'cosmos_gestures/built/jars'];
  await whenChanged({ name: "Archiving Spark's classes", inputs, output: ARCHIVE }, () => {
    const home = fs.mkdtempSync(path.join(os.tmpdir(), 'cosmos-gestures-'));
    process.once('exit', () => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
    fs.rmSync(ARCHIVE, { force: true });
    // The JVM writes the archive after Python has ended. Its hold on the pipe makes this wait.
    spawnSync(python, ['-m', 'IPython', '--no-banner', '-c', REHEARSAL], {
      cwd: root,
      timeout: 180_000,
      env: {
        ...process.env,
        COSMOS_GESTURES_HOME: home,
        SPARK_SUBMIT_OPTS: withOption('ArchiveClassesAtExit')
      }
    });
  });
  process.env.SPARK_SUBMIT_OPTS = withOption('SharedArchiveFile');
}
