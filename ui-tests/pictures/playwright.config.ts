import { defineConfig } from '@playwright/test';

import tests from '../playwright.config';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: 'tutorial.ts',
  outputDir: '../../build/pictures',
  globalSetup: '../support/server.ts',
  use: { ...tests.use, viewport: { width: 1120, height: 660 } }
});
