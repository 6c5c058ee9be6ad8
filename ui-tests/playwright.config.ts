import path from 'node:path';

import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'tests',
  // Only the install test has Jupyter Notebook.
  testIgnore: process.env.COSMOS_GESTURES_TEST_PYTHON ? [] : 'notebook7.spec.ts',
  outputDir: path.join('..', 'build', 'ui-tests'),
  globalSetup: './support/server.ts',
  // The tests share one JupyterLab and one sandbox.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1280, height: 800 },
    locale: 'en-US',
    screenshot: 'only-on-failure',
    launchOptions: {
      // Set by the global set-up, before the workers read this file.
      executablePath: process.env.CHROMIUM_PATH,
      args: ['--disable-gpu', '--disable-quic']
    }
  }
});
