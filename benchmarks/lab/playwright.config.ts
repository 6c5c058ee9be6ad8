import path from 'node:path';

import { defineConfig } from '@playwright/test';

import tests from '../../ui-tests/playwright.config';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: '*.bench.ts',
  outputDir: path.join('..', '..', 'build', 'benchmarks', 'lab'),
  globalSetup: '../../ui-tests/support/server.ts'
});
