import type { Options } from '../catalogue/spec';
import { shortHash, slug } from '../code/names';
import type { ContainerInfo, LinkSummary } from '../contract/routes';
import type { IStruct } from '../schema/sparktypes';
import type { HostLanguage, Language, SparkBuild, TargetId } from '../targets';
import type { IRowView } from './rowview';

export const GESTURES = ['load', 'table', 'write', 'read-stream', 'write-stream'] as const;

/** The gestures of every API. Each API's menu says which it has. */
export const ALL_GESTURES = [
  ...GESTURES,
  'aggregate',
  'upsert',
  'delete',
  'copy',
  'create-table',
  'alter-table',
  'raise-throughput',
  'create-keyspace'
] as const;
export type Gesture = (typeof ALL_GESTURES)[number];

export const DEFAULT_DATA_FRAME = 'df';

/** A column of the DataFrame or view that a write takes its rows from. */
interface IColumn {
  readonly name: string;
  /** Spark's short name for the type, such as `string` or `bigint`. */
  readonly type: string;
}

/** What decides a set-up cell. */
export interface ISetupRequest {
  readonly target: TargetId;
  readonly language: Language;
  /** The language of the notebook's cells that have no magic. */
  readonly notebookLanguage?: HostLanguage;
  readonly link: LinkSummary;
  /** The Spark and Scala version of the `spark` target. */
  readonly sparkBuild?: SparkBuild;
  /** Whether to leave out the catalog, as for an account that is only a placeholder. */
  readonly withoutCatalog?: boolean;
}

/** What decides a gesture's cell. */
export interface IGestureRequest extends ISetupRequest {
  readonly gesture: Gesture;
  /** The partition key is left out when the account cannot be reached. */
  readonly container: Pick<ContainerInfo, 'name'> & Partial<ContainerInfo>;
  /** The variable, or in SQL the view, that a load makes or a write takes. */
  readonly dataFrame?: string;
  /** The columns of the DataFrame to write, where a kernel has told them. */
  readonly columns?: readonly IColumn[];
  /** The column that becomes `id`, where it has another name. */
  readonly idColumn?: string;
  /** The table to create. It is named after the container by default. */
  readonly table?: string;
  /** The variable for a started stream. */
  readonly streamQuery?: string;
  /** Tells this stream from others that are alike, so that it gets a checkpoint of its own. */
  readonly streamKey?: string;
  /** Given when a load or table reads the analytical store, with the options that its names need. */
  readonly store?: { readonly readOptions?: Options };
  /** The container's columns, as sampled. A load that has them pins them, and samples nothing. */
  readonly schema?: IStruct;
  /** The columns, filters and order that a load keeps. */
  readonly view?: IRowView;
  readonly options?: Options;
  /** The values of the generator's `parameters`. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export function readsStore({ gesture, store }: Partial<IGestureRequest>): boolean {
  return store !== undefined && (gesture === 'load' || gesture === 'table');
}

export interface ICell {
  readonly source: string;
  /** What is doubtful about the options, though it does not stop the cell. */
  readonly warnings: readonly string[];
}

/** Whether the gesture writes a DataFrame, or in SQL a view, that the notebook has. */
export function takesDataFrame(gesture: Gesture): boolean {
  return gesture === 'write' || gesture === 'upsert' || gesture === 'write-stream';
}

/** The same for the same request, so that a cell made again resumes, and different otherwise. */
export function streamName(request: IGestureRequest): string {
  const { gesture, target, language, link, container, dataFrame, streamKey } = request;
  const identity = [gesture, target, language, link.name, container.name, dataFrame, streamKey];
  return `${slug(container.name).slice(0, 60)}-${shortHash(JSON.stringify(identity))}`;
}
