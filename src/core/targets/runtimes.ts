// The versions of Spark that platforms run, and the libraries that are built for each.
// docs/gestures.md gives the date of these facts.

/** The release of Microsoft's connector that set-up cells name. */
export const CONNECTOR_VERSION = '4.50.0';

export type Library = 'nosql' | 'fabricSignIn' | 'cassandra' | 'mongodb' | 'delta';

export interface IBuild {
  readonly spark: string;
  readonly scala: string;
  /** Maven coordinates: the library's own, then any that a platform without Maven must be given. */
  readonly libraries: Readonly<Partial<Record<Library, readonly [string, ...string[]]>>>;
  /** The first release of Microsoft's connector that has this build, where that is a recent one. */
  readonly connectorSince?: string;
}

/** A version of a platform. */
export interface IRuntime extends IBuild {
  /** The platform's own name for it. */
  readonly id: string;
  /** The first release of Microsoft's connector whose change feed streams work there. */
  readonly streamsSince?: string;
}

const MONGO_DRIVER = ['mongodb-driver-sync', 'mongodb-driver-core', 'bson', 'bson-record-codec'];

function connector(spark: string, scala: string): [string] {
  const name = buildName({ spark, scala });
  return [`com.azure.cosmos.spark:azure-cosmos-spark_${name}:${CONNECTOR_VERSION}`];
}

function spark3(spark: string, scala: string, cassandra: string, delta: string): IBuild {
  const libraries: IBuild['libraries'] = {
    nosql: connector(spark, scala),
    cassandra: [`com.datastax.spark:spark-cassandra-connector-assembly_${scala}:${cassandra}`],
    mongodb: [
      `org.mongodb.spark:mongo-spark-connector_${scala}:10.5.0`,
      ...MONGO_DRIVER.map(name => `org.mongodb:${name}:5.1.4`)
    ],
    delta: [`io.delta:${delta}`]
  };
  return { spark, scala, libraries };
}

function spark4(spark: string, delta: string): IBuild {
  const libraries: IBuild['libraries'] = {
    nosql: connector(spark, '2.13'),
    mongodb: ['org.mongodb.spark:mongo-spark-connector_2.13:11.1.0'],
    delta: [`io.delta:${delta}`]
  };
  return { spark, scala: '2.13', libraries };
}

/** By the names that Microsoft's connector gives its builds. */
export const BUILDS = {
  '3-3_2-12': spark3('3.3', '2.12', '3.3.0', 'delta-core_2.12:2.3.0'),
  '3-4_2-12': spark3('3.4', '2.12', '3.4.1', 'delta-core_2.12:2.4.0'),
  '3-5_2-12': spark3('3.5', '2.12', '3.5.1', 'delta-spark_2.12:3.3.3'),
  '3-5_2-13': spark3('3.5', '2.13', '3.5.1', 'delta-spark_2.13:3.3.3'),
  '4-0_2-13': spark4('4.0', 'delta-spark_4.0_2.13:4.4.1'),
  '4-1_2-13': { ...spark4('4.1', 'delta-spark_4.1_2.13:4.4.1'), connectorSince: '4.48.0' }
} satisfies Record<string, IBuild>;

export type SparkBuild = keyof typeof BUILDS;
export const SPARK_BUILDS = Object.keys(BUILDS) as readonly SparkBuild[];
export const DEFAULT_SPARK_BUILD: SparkBuild = '3-5_2-12';

export const SPARK_2_BUILD: IBuild = {
  spark: '2.4',
  scala: '2.11',
  libraries: {
    cassandra: ['com.datastax.spark:spark-cassandra-connector_2.11:2.4.3'],
    mongodb: [
      'org.mongodb.spark:mongo-spark-connector_2.11:2.4.4',
      'org.mongodb:mongo-java-driver:3.12.5'
    ]
  }
};

/** A build's name, such as `3-5_2-12`. */
export function buildName({ spark, scala }: Pick<IBuild, 'spark' | 'scala'>): string {
  return `${spark}_${scala}`.replaceAll('.', '-');
}

export function describeBuild({ spark, scala }: IBuild): string {
  return `Spark ${spark}, Scala ${scala}`;
}

/** Whether one version, such as `4.9.0`, came before another. */
export function isBefore(version: string, other: string): boolean {
  return version.localeCompare(other, 'en', { numeric: true }) < 0;
}
