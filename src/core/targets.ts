export const TARGET_IDS = [
  'local',
  'synapse',
  'synapse2',
  'spark',
  'databricks',
  'fabric'
] as const;
export type TargetId = (typeof TARGET_IDS)[number];
export const DEFAULT_TARGET: TargetId = 'local';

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

/** Where a cell will run. */
export interface ITarget {
  readonly id: TargetId;
  readonly label: string;
  /** `synapse2` and `synapse3` name a linked service; `connector` names an endpoint. */
  readonly dialect: 'synapse2' | 'synapse3' | 'connector';
  /** The first line that switches a cell's language, where the platform has one. */
  readonly magics?: Readonly<Record<Language, string>>;
  readonly hasDisplay: boolean;
  /** Whether a stream's cell waits, because the platform ends a session that looks idle. */
  readonly awaitsStreams: boolean;
  readonly checkpointRoot: string;
  readonly secretStore?: 'environment' | 'databricks' | 'key-vault';
  /** Whether Microsoft's connector can sign in there as the machines' own identity. */
  readonly hasManagedIdentity?: boolean;
  /** How the set-up cell makes the data source available. */
  readonly setup?: 'extension' | 'session-builder' | 'cluster-library' | 'configure-magic';
  readonly connectorVersion?: string;
}

const SYNAPSE_NOTEBOOK = {
  magics: { python: '%%pyspark', scala: '%%spark', sql: '%%sql' },
  hasDisplay: true,
  awaitsStreams: true,
  checkpointRoot: '/checkpoints'
} as const;

export const TARGETS: Readonly<Record<TargetId, ITarget>> = {
  local: {
    ...SYNAPSE_NOTEBOOK,
    id: 'local',
    label: 'This machine',
    dialect: 'synapse3',
    awaitsStreams: false,
    setup: 'extension'
  },
  synapse: { ...SYNAPSE_NOTEBOOK, id: 'synapse', label: 'Synapse, Spark 3', dialect: 'synapse3' },
  synapse2: {
    ...SYNAPSE_NOTEBOOK,
    id: 'synapse2',
    label: 'Synapse, Spark 2.4',
    dialect: 'synapse2'
  },
  spark: {
    id: 'spark',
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
    id: 'databricks',
    label: 'Databricks',
    dialect: 'connector',
    magics: { python: '%python', scala: '%scala', sql: '%sql' },
    hasDisplay: true,
    awaitsStreams: false,
    checkpointRoot: '/checkpoints',
    secretStore: 'databricks',
    hasManagedIdentity: true,
    setup: 'cluster-library',
    connectorVersion: '4.45.0'
  },
  fabric: {
    ...SYNAPSE_NOTEBOOK,
    id: 'fabric',
    label: 'Microsoft Fabric',
    dialect: 'connector',
    checkpointRoot: 'Files/checkpoints',
    secretStore: 'key-vault',
    setup: 'configure-magic',
    connectorVersion: '4.41.0'
  }
};

export function isTargetId(value: unknown): value is TargetId {
  return TARGET_IDS.some(id => id === value);
}
