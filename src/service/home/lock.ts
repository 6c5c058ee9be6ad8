import path from 'node:path';
import { DatabaseSync } from 'node:sqlite';

const SQLITE_BUSY = 5;

/**
 * Become the home's only service, or return nothing if there is one.
 *
 * Node has no file locks, but SQLite does, and the system frees them even after a kill.
 */
export function lockHome(home: string): Disposable | undefined {
  const database = new DatabaseSync(path.join(home, 'service.lock'));
  try {
    database.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return { [Symbol.dispose]: () => database.close() };
  } catch (error) {
    database.close();
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) {
      return undefined;
    }
    throw error;
  }
}
