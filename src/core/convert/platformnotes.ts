// Notes the calls and paths of the old platform, which stay in the code although the new one lacks them.
import { findInCells, type IMatch } from '../cells/incode';
import type { ISourceCell } from '../cells/model';
import { TARGETS, isSynapse } from '../targets';
import type { IConversionRequest, INote } from './conversion';

const FILE_CALL = String.raw`\.(?:load|save|start|csv|json|parquet|orc|text|textFile|forPath|ls|mkdirs|rm)\((?:spark, *)?[fs]?["']`;
/** A path with no scheme, which Synapse takes to be in the workspace's own lake. */
const ROOTED_PATH = new RegExp(
  String.raw`(?<=${FILE_CALL}|\bLOCATION\s+'|"path",\s*")\/(?!\/|Volumes\/)`,
  'gi'
);

interface ITrace {
  readonly applies: boolean;
  readonly pattern: RegExp;
  /** Where a match counts. By default, in code. */
  readonly within?: readonly IMatch['within'][];
  readonly message: string;
}

function tracesFor({ from, to }: IConversionRequest): ITrace[] {
  const { label, hasDisplay, dialect, isLocal, utilities, filesRoot } = TARGETS[to];
  const leavesLake = !isLocal && !(isSynapse(TARGETS[from]) && isSynapse(TARGETS[to]));
  const lake = TARGETS[from].isLocal ? 'on this machine' : "in the Synapse workspace's own lake";
  return [
    {
      applies: true,
      pattern: /^[ \t]*%run\b/gm,
      // To Python's reader a magic's line is no code.
      within: ['code', 'comment'],
      message: 'The notebook that %run names was not converted with this one.'
    },
    {
      applies: !hasDisplay,
      pattern: /^[ \t]*display\(/gm,
      message: `display() is not part of ${label}, where it shows no rows. Use .show().`
    },
    {
      applies: !isLocal && utilities !== 'mssparkutils' && utilities !== 'notebookutils',
      // The result's check lists each call for a secret.
      pattern: /\bmssparkutils\.(?!credentials\b)/g,
      message: `${label} has no mssparkutils, and its calls were not converted.${utilities ? ` Use ${utilities}.` : ''}`
    },
    {
      applies: leavesLake,
      pattern: ROOTED_PATH,
      within: ['string'],
      message: `Paths that start with / lead to files ${lake}, and not to those on ${label}. Copy the files${filesRoot ? ` under ${filesRoot}` : ''}, or give each path its abfss:// address.`
    },
    {
      applies: leavesLake,
      pattern: /\babfss?:\/\/(?!<)/g,
      within: ['string'],
      message: `abfss:// paths stay as they are. Give ${label} access to their storage accounts: it does not sign in as the old platform did.`
    },
    {
      applies: dialect === 'connector',
      pattern: /\bsynfs:/g,
      within: ['string'],
      message: 'A synfs: path is a mount of Synapse. Use the abfss:// address of its files.'
    },
    {
      applies: dialect === 'connector',
      pattern: /CosmosOlapTimeTravel/g,
      message: 'Time travel needs the analytical store, and was not converted.'
    },
    {
      applies: !isLocal,
      pattern: /^from cosmos_gestures import (read_pandas|read_arrow)\b/gm,
      message: `read_pandas and read_arrow work on this machine only. On ${label}, load with Spark and call toPandas().`
    }
  ];
}

/** One note for each kind, at its first place. */
export function platformNotes(cells: readonly ISourceCell[], request: IConversionRequest): INote[] {
  return tracesFor(request).flatMap(
    ({ applies, pattern, within = ['code'], message }): INote | [] => {
      const first =
        applies && findInCells(cells, pattern).find(found => within.includes(found.within));
      return first
        ? { kind: 'to-do', message, place: { cell: first.cell, start: first.start } }
        : [];
    }
  );
}
