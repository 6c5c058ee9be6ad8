import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { afterAll } from 'vitest';

/** Returns a maker of folders that are removed after the test file. Call it at the top level. */
export function temporaryFolders(): () => string {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'cosmos gestures é '));
  afterAll(() => fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  return () => fs.mkdtempSync(path.join(root, 'folder-'));
}
