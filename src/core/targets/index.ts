import {
  BUILDS,
  SPARK_2_BUILD,
  buildName,
  describeBuild,
  isBefore,
  type IRuntime
} from './runtimes';

export const LANGUAGES = ['python', 'scala', 'sql'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The languages that can read a secret and hold a DataFrame. */
export type HostLanguage = Exclude<Language, 'sql'>;

export const LANGUAGE_LABELS: Record<Language, string> = {
  python: 'Python',
  scala: 'Scala',
  sql: 'SQL'
};

/** Where a cell will run. Code asks a target what it can do, and does not compare its id. */
export interface ITarget {
  readonly label: string;
  /** Whether it is our own runtime, which has this machine's linked services and stores. */
  readonly isLocal: boolean;
  /** `synapse2` and `synapse3` name a linked service; `connector` names an endpoint. */
  readonly dialect: 'synapse2' | 'synapse3' | 'connector';
  /** Spark 2 has no catalogs, and takes other connectors and options. */
  readonly isSpark2: boolean;
  /** Its versions, the default first. */
  readonly runtimes: readonly [IRuntime, ...IRuntime[]];
  /** The runtime of a notebook whose metadata names the target alone, as the first release's does. */
  readonly unnamedRuntime?: string;
  /** Whether its users bring their own Spark, so that no runtime is a safe guess. */
  readonly hasOwnSpark?: boolean;
  /** The first line that switches a cell's language, where the platform has one. */
  readonly magics?: Readonly<Record<Language, string>>;
  /** The name of its object for files and secrets. */
  readonly utilities?: 'mssparkutils' | 'notebookutils' | 'dbutils';
  readonly hasDisplay: boolean;
  /** Whether its `display` takes a stream too. */
  readonly displaysStreams?: boolean;
  /** Whether a stream's cell waits, because the platform ends a session that looks idle. */
  readonly awaitsStreams: boolean;
  readonly checkpointRoot: string;
  /** The folder that a path with no scheme must start with, if there is one. */
  readonly filesRoot?: string;
  /** What a cell with a checkpoint says, where `checkpointRoot` must be made first. */
  readonly checkpointAdvice?: string;
  /** What a cluster must be like to load a connector. */
  readonly clusterAdvice?: string;
  readonly secretStore: 'environment' | 'databricks' | 'key-vault';
  /** Whether Microsoft's connector can sign in there as the machines' own identity. */
  readonly hasManagedIdentity?: boolean;
  /** Whether it can copy a container into a Delta table of its own, for no RU. */
  readonly hasOwnMirroring?: boolean;
  /** How the set-up cell makes the data source available. */
  readonly setup?: 'extension' | 'session-builder' | 'cluster-library' | 'configure-magic';
}

/** A target and one of its runtimes, by default the first. */
export interface IPlace {
  readonly target: TargetId;
  readonly runtime?: string;
}

const CLUSTER = { isLocal: false, isSpark2: false };
const SPARK_3_5 = BUILDS['3-5_2-12'];

const SYNAPSE = {
  ...CLUSTER,
  dialect: 'synapse3',
  runtimes: [{ ...SPARK_3_5, id: '3.5' }],
  magics: { python: '%%pyspark', scala: '%%spark', sql: '%%sql' },
  utilities: 'mssparkutils',
  hasDisplay: true,
  awaitsStreams: true,
  checkpointRoot: '/checkpoints',
  secretStore: 'key-vault'
} as const;

const ROWS = {
  local: {
    ...SYNAPSE,
    label: 'This machine',
    isLocal: true,
    runtimes: [{ ...SPARK_3_5, id: 'installed' }],
    utilities: undefined,
    displaysStreams: true,
    awaitsStreams: false,
    secretStore: 'environment',
    setup: 'extension'
  },
  synapse: { ...SYNAPSE, label: 'Synapse, Spark 3' },
  synapse2: {
    ...SYNAPSE,
    label: 'Synapse, Spark 2.4',
    dialect: 'synapse2',
    isSpark2: true,
    runtimes: [{ ...SPARK_2_BUILD, id: '2.4' }]
  },
  spark: {
    ...CLUSTER,
    label: 'Apache Spark',
    dialect: 'connector',
    runtimes: [
      { ...SPARK_3_5, id: '3.5' },
      { ...BUILDS['4-1_2-13'], id: '4.1' },
      { ...BUILDS['4-0_2-13'], id: '4.0' },
      { ...BUILDS['3-5_2-13'], id: '3.5-2.13' },
      { ...BUILDS['3-4_2-12'], id: '3.4' },
      { ...BUILDS['3-3_2-12'], id: '3.3' }
    ],
    hasOwnSpark: true,
    hasDisplay: false,
    awaitsStreams: false,
    // Relative, because few users may write to the root of a cluster's file system.
    checkpointRoot: 'checkpoints',
    secretStore: 'environment',
    hasManagedIdentity: true,
    setup: 'session-builder'
  },
  databricks: {
    ...CLUSTER,
    label: 'Databricks',
    dialect: 'connector',
    // 17.3 is the newest LTS that the connector's own table of platforms lists.
    runtimes: [
      { ...BUILDS['4-0_2-13'], id: '17.3', streamsSince: '4.47.0' },
      { ...BUILDS['4-1_2-13'], id: '18', streamsSince: '4.47.0' },
      { ...SPARK_3_5, id: '16.4' },
      { ...SPARK_3_5, id: '15.4' },
      { ...SPARK_3_5, id: '14.3' }
    ],
    unnamedRuntime: '16.4',
    magics: { python: '%python', scala: '%scala', sql: '%sql' },
    utilities: 'dbutils',
    hasDisplay: true,
    displaysStreams: true,
    awaitsStreams: false,
    // New workspaces have no DBFS root.
    checkpointRoot: '/Volumes/main/default/checkpoints',
    filesRoot: '/Volumes/',
    checkpointAdvice:
      'The checkpoint needs a volume: name one of yours, or CREATE VOLUME main.default.checkpoints.',
    clusterAdvice: 'The cluster needs the access mode Dedicated: Standard refuses the connector.',
    secretStore: 'databricks',
    hasManagedIdentity: true,
    setup: 'cluster-library'
  },
  fabric: {
    ...SYNAPSE,
    label: 'Microsoft Fabric',
    dialect: 'connector',
    runtimes: [
      { ...BUILDS['4-1_2-13'], id: '2.0' },
      {
        ...SPARK_3_5,
        id: '1.3',
        libraries: {
          ...SPARK_3_5.libraries,
          fabricSignIn: ['com.azure.cosmos.spark:fabric-cosmos-spark-auth_3:1.1.0']
        }
      }
    ],
    unnamedRuntime: '1.3',
    utilities: 'notebookutils',
    checkpointRoot: 'Files/checkpoints',
    filesRoot: 'Files/',
    hasOwnMirroring: true,
    setup: 'configure-magic'
  }
} as const satisfies Record<string, ITarget>;

export type TargetId = keyof typeof ROWS;
export const TARGETS: Readonly<Record<TargetId, ITarget>> = ROWS;
export const TARGET_IDS = Object.keys(ROWS) as readonly TargetId[];
export const DEFAULT_TARGET: TargetId = 'local';

export function isTargetId(value: unknown): value is TargetId {
  return TARGET_IDS.some(id => id === value);
}

export function targetsWhere(holds: (target: ITarget) => boolean): TargetId[] {
  return TARGET_IDS.filter(id => holds(TARGETS[id]));
}

/** Whether it is a Synapse workspace, with linked services and stores of its own. */
export function isSynapse({ dialect, isLocal }: ITarget): boolean {
  return dialect !== 'connector' && !isLocal;
}

export function findRuntime(target: TargetId, id: unknown): IRuntime | undefined {
  return TARGETS[target].runtimes.find(runtime => runtime.id === id);
}

export function runtimeOf({ target, runtime }: IPlace): IRuntime {
  return findRuntime(target, runtime) ?? TARGETS[target].runtimes[0];
}

/** The target's first runtime that has a build's Spark and Scala. */
export function runtimeWithBuild(target: TargetId, build: string): IRuntime | undefined {
  return TARGETS[target].runtimes.find(runtime => buildName(runtime) === build);
}

/** The runtime that a notebook's metadata stands for, if it decides one. */
export function storedRuntime(target: TargetId, stored: unknown): string | undefined {
  return stored === undefined ? TARGETS[target].unnamedRuntime : findRuntime(target, stored)?.id;
}

/** As in "Microsoft Fabric runtime 2.0 (Spark 4.1, Scala 2.13)". */
export function describeRuntime(place: IPlace): string {
  const { label, hasOwnSpark } = TARGETS[place.target];
  const runtime = runtimeOf(place);
  const build = describeBuild(runtime);
  return hasOwnSpark ? build : `${label} runtime ${runtime.id} (${build})`;
}

/** A runtime in a list of its target's. */
export function runtimeLabel(target: TargetId, runtime: IRuntime): string {
  return TARGETS[target].hasOwnSpark
    ? describeBuild(runtime)
    : `${runtime.id} (Spark ${runtime.spark})`;
}

/** Whether a table of Spark's own catalog can read a live container (SPARK-46043). */
export function hasConnectorTables(place: IPlace): boolean {
  const { isLocal, isSpark2 } = TARGETS[place.target];
  return isLocal || isSpark2 || !isBefore(runtimeOf(place).spark, '4.0');
}
