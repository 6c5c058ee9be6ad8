export const LANGUAGES = ['python', 'scala', 'sql'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The languages that can read a secret and hold a DataFrame. */
export type HostLanguage = Exclude<Language, 'sql'>;

export const LANGUAGE_LABELS: Record<Language, string> = {
  python: 'Python',
  scala: 'Scala',
  sql: 'SQL'
};

/** The Spark and Scala versions that Microsoft's connector is built for. */
export const SPARK_BUILDS = [
  '3-3_2-12',
  '3-4_2-12',
  '3-5_2-12',
  '3-5_2-13',
  '4-0_2-13',
  '4-1_2-13'
] as const;
export type SparkBuild = (typeof SPARK_BUILDS)[number];
export const DEFAULT_SPARK_BUILD: SparkBuild = '3-5_2-12';

/** Where a cell will run. Code asks a target what it can do, and does not compare its id. */
export interface ITarget {
  readonly label: string;
  /** Whether it is our own runtime, which has this machine's linked services and stores. */
  readonly isLocal: boolean;
  /** `synapse2` and `synapse3` name a linked service; `connector` names an endpoint. */
  readonly dialect: 'synapse2' | 'synapse3' | 'connector';
  /** Spark 2 has no catalogs, and takes other connectors and options. */
  readonly isSpark2: boolean;
  /** Its Spark and Scala versions. Without them the user chooses. */
  readonly build?: SparkBuild | '2-4_2-11';
  /** The first line that switches a cell's language, where the platform has one. */
  readonly magics?: Readonly<Record<Language, string>>;
  /** The name of its object for files and secrets. */
  readonly utilities?: 'mssparkutils' | 'notebookutils' | 'dbutils';
  readonly hasDisplay: boolean;
  /** Whether a stream's cell waits, because the platform ends a session that looks idle. */
  readonly awaitsStreams: boolean;
  readonly checkpointRoot: string;
  /** The folder that every relative path must start with, if there is one. */
  readonly filesRoot?: string;
  readonly secretStore: 'environment' | 'databricks' | 'key-vault';
  /** Whether Microsoft's connector can sign in there as the machines' own identity. */
  readonly hasManagedIdentity?: boolean;
  /** Whether it can sign in to Cosmos DB in Fabric with the notebook's own token. */
  readonly hasFabricToken?: boolean;
  /** How the set-up cell makes the data source available. */
  readonly setup?: 'extension' | 'session-builder' | 'cluster-library' | 'configure-magic';
  readonly connectorVersion?: string;
}

const CLUSTER = { isLocal: false, isSpark2: false };

const SYNAPSE = {
  ...CLUSTER,
  dialect: 'synapse3',
  build: '3-5_2-12',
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
    utilities: undefined,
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
    build: '2-4_2-11'
  },
  spark: {
    ...CLUSTER,
    label: 'Apache Spark',
    dialect: 'connector',
    hasDisplay: false,
    awaitsStreams: false,
    // Relative, because few users may write to the root of a cluster's file system.
    checkpointRoot: 'checkpoints',
    secretStore: 'environment',
    hasManagedIdentity: true,
    setup: 'session-builder',
    connectorVersion: '4.45.0'
  },
  databricks: {
    ...CLUSTER,
    label: 'Databricks',
    dialect: 'connector',
    build: '3-5_2-12',
    magics: { python: '%python', scala: '%scala', sql: '%sql' },
    utilities: 'dbutils',
    hasDisplay: true,
    awaitsStreams: false,
    checkpointRoot: '/checkpoints',
    secretStore: 'databricks',
    hasManagedIdentity: true,
    setup: 'cluster-library',
    connectorVersion: '4.45.0'
  },
  fabric: {
    ...SYNAPSE,
    label: 'Microsoft Fabric',
    dialect: 'connector',
    utilities: 'notebookutils',
    checkpointRoot: 'Files/checkpoints',
    filesRoot: 'Files/',
    hasFabricToken: true,
    setup: 'configure-magic',
    connectorVersion: '4.41.0'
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

export function buildOn(target: TargetId, chosen = DEFAULT_SPARK_BUILD): string {
  return TARGETS[target].build ?? chosen;
}
