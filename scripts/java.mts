// Runs Java programs, such as the Ivy that PySpark ships.
import path from 'node:path';

import { askPython, run } from './shell.mjs';

function findJava(): string {
  return askPython('from cosmos_gestures.java import find_java; print(find_java())');
}

export function sparkJars(): string {
  const spark = askPython('import importlib.util as u; print(u.find_spec("pyspark").origin)');
  return path.join(path.dirname(spark), 'jars', '*');
}

export function runJava(classPath: string, args: readonly string[]): void {
  run(findJava(), ['-XX:TieredStopAtLevel=1', '-Xss4m', '-cp', classPath, ...args]);
}
