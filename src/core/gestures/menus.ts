// Which gestures each API has. It is apart from the generators, so that a menu loads none of them.
import type { Api } from '../apis';
import { LANGUAGES, type Language } from '../targets';
import { GESTURES, GESTURE_LABELS, type Gesture } from './request';

interface IMenuEntry {
  readonly gesture: Gesture;
  readonly label: string;
  readonly languages: readonly Language[];
  /** Whether its cell changes the account, so that a read-only linked service refuses it. */
  readonly writes?: boolean;
  /** Whether it can do without a container, and so is in the linked service's menu too. */
  readonly isForDatabase?: boolean;
  /** Whether a plain server lacks what it does. */
  readonly needsCosmos?: boolean;
  /** Whether its SQL form needs a catalog, which Spark 2 lacks. */
  readonly needsCatalog?: boolean;
}

const HOST_LANGUAGES = ['python', 'scala'] as const;
const READ = { languages: LANGUAGES };
const WRITE = { languages: LANGUAGES, writes: true };
const SCHEMA_CHANGE = { ...WRITE, needsCatalog: true };
const HOST_WRITE = { languages: HOST_LANGUAGES, writes: true };

/** In the order of the menus in schema/gestures.json. */
export const MENUS: Readonly<Record<Api, readonly IMenuEntry[]>> = {
  nosql: GESTURES.map(gesture => ({
    gesture,
    label: GESTURE_LABELS[gesture],
    languages: gesture.endsWith('stream') ? HOST_LANGUAGES : LANGUAGES,
    writes: gesture.startsWith('write')
  })),
  mongodb: [
    { ...READ, gesture: 'load', label: GESTURE_LABELS.load },
    { ...READ, gesture: 'table', label: GESTURE_LABELS.table },
    { ...WRITE, gesture: 'write', label: 'Write DataFrame to collection' },
    { ...HOST_WRITE, gesture: 'write-stream', label: 'Write streaming DataFrame to collection' }
  ],
  cassandra: [
    { ...READ, gesture: 'load', label: GESTURE_LABELS.load },
    { ...READ, gesture: 'table', label: GESTURE_LABELS.table },
    { ...READ, gesture: 'aggregate', label: 'Aggregate' },
    { ...WRITE, gesture: 'write', label: 'Insert DataFrame into table' },
    { ...WRITE, gesture: 'upsert', label: 'Upsert DataFrame into table' },
    { ...HOST_WRITE, gesture: 'write-stream', label: 'Write streaming DataFrame to table' },
    { ...HOST_WRITE, gesture: 'delete', label: 'Delete rows' },
    { ...SCHEMA_CHANGE, gesture: 'copy', label: 'Copy table' },
    { ...SCHEMA_CHANGE, gesture: 'create-table', label: 'Create table', isForDatabase: true },
    { ...SCHEMA_CHANGE, gesture: 'alter-table', label: 'Change TTL or throughput' },
    {
      ...HOST_WRITE,
      gesture: 'raise-throughput',
      label: 'Raise throughput for a job',
      needsCosmos: true
    },
    { ...SCHEMA_CHANGE, gesture: 'create-keyspace', label: 'Create keyspace', isForDatabase: true }
  ]
};

export function menuEntry(api: Api, gesture: Gesture): IMenuEntry | undefined {
  return MENUS[api].find(entry => entry.gesture === gesture);
}

/** Whether the gesture writes a DataFrame, or in SQL a view, that the notebook has. */
export function takesDataFrame(gesture: Gesture): boolean {
  return gesture === 'write' || gesture === 'upsert' || gesture === 'write-stream';
}
