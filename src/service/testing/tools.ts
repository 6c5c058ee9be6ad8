import fs from 'node:fs';
import path from 'node:path';

/** Why tests that need a tool are skipped, or nothing if it is there. In CI its lack is a failure. */
export function whyMissing(tool: 'mvn' | 'go'): string | undefined {
  const isThere = (process.env.PATH ?? '')
    .split(path.delimiter)
    .some(folder => ['', '.cmd', '.exe'].some(end => fs.existsSync(path.join(folder, tool + end))));
  const reason = isThere ? undefined : `${tool} is not on PATH`;
  if (reason && process.env.CI === 'true') {
    throw new Error(reason);
  }
  return reason;
}
