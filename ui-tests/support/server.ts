// Playwright's global set-up: one JupyterLab for all tests, with everything in a temporary folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { expect } from '@playwright/test';

import { FakeEntra } from '../../src/service/testing/entra';
import { findChromium } from './browser';
import { sandboxConnectionString } from './service';

const ROOT = path.resolve(__dirname, '..', '..');
const VENV_BIN = path.join(ROOT, '.venv', process.platform === 'win32' ? 'Scripts' : 'bin');

export default async function startJupyterLab(): Promise<() => Promise<void>> {
  process.env.CHROMIUM_PATH ??= await findChromium();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cosmos-gestures-ui-'));
  const subfolder = (name: string): string => {
    fs.mkdirSync(path.join(folder, name));
    return path.join(folder, name);
  };
  const home = (process.env.COSMOS_GESTURES_HOME = subfolder('home'));
  const runtime = subfolder('runtime');
  const log = path.join(ROOT, 'build', 'jupyterlab.log');
  fs.mkdirSync(path.dirname(log), { recursive: true });
  const output = fs.openSync(log, 'w');

  const entra = await new FakeEntra().start();
  Object.assign(process.env, entra.environment(folder));

  const config = path.join(__dirname, '..', 'jupyter_server_config.py');
  const server = spawn(
    process.env.COSMOS_GESTURES_TEST_PYTHON ?? path.join(VENV_BIN, 'python'),
    [
      '-m',
      'cosmos_gestures',
      'lab',
      `--config=${config}`,
      '--ip=127.0.0.1',
      '--port=0',
      '--allow-root'
    ],
    {
      stdio: ['ignore', output, output],
      env: {
        ...process.env,
        IPYTHONDIR: subfolder('ipython'),
        JUPYTER_CONFIG_DIR: subfolder('config'),
        JUPYTER_DATA_DIR: subfolder('data'),
        JUPYTER_RUNTIME_DIR: runtime,
        JUPYTERLAB_GALATA_ROOT_DIR: subfolder('notebooks'),
        TMPDIR: subfolder('tmp')
      }
    }
  );
  const exit = once(server, 'exit');

  const stop = async (): Promise<void> => {
    const service = readJson(path.join(home, 'service.json'))?.pid;
    server.kill();
    await exit;
    if (service) {
      // It would linger for some seconds, and hold on to the folder.
      await expect.poll(() => signal(service), { timeout: 30_000 }).toBe('gone');
    }
    entra.close();
    fs.closeSync(output);
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    await expect(async () => {
      const info = fs.readdirSync(runtime).find(name => /^jpserver-\d+\.json$/.test(name));
      const url = `http://127.0.0.1:${readJson(path.join(runtime, info!))?.port}`;
      const about = await fetch(`${url}/cosmos-gestures/v1/about`, { method: 'POST', body: '{}' });
      expect(about.status).toBe(200);
      process.env.TARGET_URL = url;
    }, `JupyterLab and the service start (see ${log})`).toPass({ timeout: 90_000 });
    entra.secrets.set('sandbox', await sandboxConnectionString());
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}

function readJson(file: string): { pid?: number; port?: number } | undefined {
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/** Ask a process to end. */
function signal(pid: number): 'running' | 'gone' {
  try {
    process.kill(pid);
    return 'running';
  } catch {
    return 'gone';
  }
}
