import fs from 'node:fs';
import path from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** The system's Chromium, or else the one that came from npm. */
export async function findChromium(): Promise<string> {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const installed = NAMES.flatMap(name => folders.map(folder => path.join(folder, name))).find(
    candidate => fs.existsSync(candidate)
  );
  if (installed) {
    return installed;
  }
  if (process.platform !== 'linux') {
    throw new Error('Set CHROMIUM_PATH to the program file of Chrome, Edge or Chromium.');
  }
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}
