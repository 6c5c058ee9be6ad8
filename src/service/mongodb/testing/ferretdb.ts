import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

/** A first build takes about a minute, and much longer on a slow network. */
export const BUILD_TIMEOUT_MS = 900_000;

/** Build FerretDB unless Go has it cached, and start it. It ends with this process at the latest. */
export async function startFerretDb(root = process.cwd()) {
  const program = path.join(
    root,
    '.venv',
    process.platform === 'win32' ? 'ferretdb.exe' : 'ferretdb'
  );
  const cwd = path.join(root, 'scripts', 'ferretdb');
  await promisify(execFile)('go', ['build', '-buildvcs=false', '-o', program, '.'], { cwd });
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ferretdb-'));
  const server = spawn(program, [folder], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  for await (const url of createInterface(server.stdout)) {
    return {
      url,
      async close(): Promise<void> {
        server.stdin.end();
        await exited;
        fs.rmSync(folder, { recursive: true, force: true });
      }
    };
  }
  throw new Error('FerretDB did not start.');
}
