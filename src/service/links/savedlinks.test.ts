import fs from 'node:fs';
import path from 'node:path';

import { beforeEach, expect, it } from 'vitest';

import { temporaryFolders } from '../testing/folders';
import { SavedLinks, type Link } from './savedlinks';

const newFolder = temporaryFolders();
const link = (name: string): Link => ({
  name,
  api: 'nosql',
  endpoint: 'https://a/',
  database: 'd',
  readOnly: false,
  signIn: { kind: 'key', key: 's3cret' }
});

let store: SavedLinks;
let file: string;

beforeEach(() => {
  const home = newFolder();
  store = new SavedLinks(home);
  file = path.join(home, 'links.json');
});

it('keeps links, sorted, for the owner alone', () => {
  ['b10', 'b2', 'A'].forEach(name => store.add(link(name)));
  expect(new SavedLinks(path.dirname(file)).list().map(({ name }) => name)).toEqual([
    'A',
    'b2',
    'b10'
  ]);
  if (process.platform !== 'win32') {
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  }
});

it('never overwrites a link by adding or renaming another', () => {
  store.add(link('a'));
  store.add(link('b'));
  expect(() => store.add(link('a'))).toThrow('already');
  expect(() => store.replace('b', link('a'))).toThrow('already');
  expect(store.list()).toHaveLength(2);
});

it('suggests the name that was meant', () => {
  store.add(link('production'));
  expect(() => store.get('prodution')).toThrow('Did you mean "production"?');
});

it('is not new once its last link is removed', () => {
  expect(store.isNew).toBe(true);
  store.add(link('a'));
  store.remove('a');
  expect([store.isNew, store.list()]).toEqual([false, []]);
});

it.each([
  ['{"version":1,"links":[{"key":s3cret', 'is damaged'],
  ['', 'is damaged'],
  ['{"version":99,"links":[]}', 'newer']
])('reports %j and leaves it as it is', (text, cause) => {
  fs.writeFileSync(file, text);
  expect(() => store.add(link('a'))).toThrow(cause);
  expect(() => store.list()).not.toThrow('s3cret');
  expect(fs.readFileSync(file, 'utf8')).toBe(text);
});

// The fixture never changes: a new format gets another beside it.
it('opens a file of version 1, and keeps all of it through a change', () => {
  const fixture = fs.readFileSync(new URL('links.v1.json', import.meta.url), 'utf8');
  fs.writeFileSync(file, fixture);
  store.add(link('zebra'));
  expect(store.list()).toEqual([...JSON.parse(fixture).links, link('zebra')]);
});
