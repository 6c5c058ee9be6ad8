import type { Options } from '../catalogue/spec';
import { shortHash, slug, tableFor } from '../code/names';
import type { ContainerInfo, LinkSummary } from '../contract/routes';
import type { IStruct, SparkType } from '../schema/sparktypes';
import type { HostLanguage, IPlace, Language } from '../targets';
import type { ColumnPath, IRowView } from './rowview';

export const GESTURES = ['load', 'table', 'write', 'read-stream', 'write-stream'] as const;

/** The gestures of every API. Each API's menu says which it has. */
export const ALL_GESTURES = [
  ...GESTURES,
  'mirror',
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
  /** A nested type in full, since its short name does not quote the names of fields. */
  readonly dataType?: SparkType;
}

/** What decides a set-up cell. */
export interface ISetupRequest extends IPlace {
  readonly language: Language;
  /** The language of the notebook's cells that have no magic. */
  readonly notebookLanguage?: HostLanguage;
  readonly link: LinkSummary;
  /** Whether to leave out the catalog, as for an account that is only a placeholder. */
  readonly withoutCatalog?: boolean;
  /** What the notebook's other linked services need, where one cell must start Spark for all. */
  readonly otherPackages?: readonly string[];
  /** The gesture that it is for, where that needs more than the others. */
  readonly gesture?: Gesture;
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
  /** The columns, as `items/columns` gives them. A load pins them, where it can take a schema. */
  readonly schema?: IStruct;
  /** The columns, filters and order that a load keeps. */
  readonly view?: IRowView;
  /** Whether a load gives each field of an object a column of its own. */
  readonly flatten?: boolean;
  /** The array of which a load makes one row for each element. */
  readonly explode?: ColumnPath;
  readonly options?: Options;
  /** The values of the generator's `parameters`. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export function readsStore({ gesture, store }: Partial<IGestureRequest>): boolean {
  return store !== undefined && (gesture === 'load' || gesture === 'table');
}

/** Whether a load does more with its rows than read them. */
export function reshapesRows(request: Partial<IGestureRequest>): boolean {
  const { gesture, view = {}, flatten, explode } = request;
  const steps = [view.columns, view.filters?.length, view.sort?.length, flatten, explode];
  return (gesture === 'load' || gesture === 'read-stream') && steps.some(Boolean);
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

export function mirrorTable({
  container,
  parameters
}: Pick<IGestureRequest, 'container' | 'parameters'>): string {
  return parameters?.table ?? tableFor(`${container.name}_mirror`);
}

/** The same for the same request, so that a cell made again resumes, and different otherwise. */
export function streamName(request: IGestureRequest): string {
  const { gesture, target, language, link, container, dataFrame, streamKey } = request;
  const identity = [gesture, target, language, link.name, container.name, dataFrame, streamKey];
  return `${slug(container.name).slice(0, 60)}-${shortHash(JSON.stringify(identity))}`;
}
