import fs from 'node:fs';
import path from 'node:path';

import * as z from 'zod';

import { GesturesError, messageOf } from '../../core/common/errors';
import { storeSettings } from '../../core/contract/stores';
import { readIfPresent, writePrivateFile } from '../common/files';

/** Which container a store copies, and how. It lies beside the table. */
const storeRecord = z.object({
  version: z.literal(1),
  link: z.string(),
  container: z.string(),
  settings: storeSettings,
  expectedRows: z.int().optional(),
  comparedAt: z.number().optional(),
  cleanedAt: z.number().optional()
});

export type StoreRecord = z.infer<typeof storeRecord>;

export function recordFile(folder: string): string {
  return path.join(folder, 'store.json');
}

export function readRecord(folder: string): StoreRecord | undefined {
  const text = readIfPresent(recordFile(folder));
  try {
    return text === undefined ? undefined : storeRecord.parse(JSON.parse(text));
  } catch {
    throw new GesturesError(
      'internal',
      `${recordFile(folder)} is damaged, or was written by a newer Cosmos Gestures. Repair it, or delete its folder.`
    );
  }
}

export function writeRecord(folder: string, record: StoreRecord): void {
  writePrivateFile(recordFile(folder), `${JSON.stringify(record, undefined, 2)}\n`);
}

interface ISavedStore {
  readonly folder: string;
  readonly record?: StoreRecord;
  readonly damage?: string;
}

/** The folders of a home's stores, each with its record or with what is wrong with that. */
export function savedStores(home: string): ISavedStore[] {
  const root = path.join(home, 'stores');
  return (fs.existsSync(root) ? fs.readdirSync(root) : []).map(name => {
    const folder = path.join(root, name);
    try {
      return { folder, record: fs.statSync(folder).isDirectory() ? readRecord(folder) : undefined };
    } catch (error) {
      return { folder, damage: messageOf(error) };
    }
  });
}
