// The licences of the npm packages that a bundle holds, which their terms ask us to pass on.
import fs from 'node:fs';
import path from 'node:path';

import type { Metafile } from 'esbuild';

import { root } from './shell.mjs';

export function noticesFor({ outputs }: Metafile): string {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap(input => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const notices = [...new Set(folders)].map(folder => noticeOf(path.join(root, folder)));
  const introduction = 'The JavaScript files in this folder hold code from these packages.';
  return [introduction, ...new Set(notices.sort())].join(`\n\n${'-'.repeat(80)}\n\n`);
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(
    fs.readFileSync(path.join(folder, 'package.json'), 'utf8')
  ) as { name: string; version: string; license?: string };
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(entry => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map(entry => fs.readFileSync(path.join(folder, entry.name), 'utf8').trim());
  return [`${name} ${version} (${license ?? 'see its text'})`, ...texts].join('\n\n');
}
