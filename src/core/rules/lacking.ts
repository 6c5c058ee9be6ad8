// What the platforms have and the local runtime lacks. The build gives the kernel a copy.

const SYNAPSE_UTILITIES = {
  fs: ['ls', 'mkdirs', 'cp', 'fastcp', 'mv', 'rm', 'put', 'append', 'head', 'exists'],
  credentials: [
    ...['getSecret', 'getSecretWithLS', 'getConnectionStringOrCreds'],
    ...['getFullConnectionString', 'getToken']
  ],
  notebook: ['run', 'exit']
};

/** The calls that do work. test_utilities.py holds Python and Scala to this list. */
export const UTILITIES: Record<string, Partial<Record<string, readonly string[]>>> = {
  mssparkutils: SYNAPSE_UTILITIES,
  notebookutils: SYNAPSE_UTILITIES,
  dbutils: {
    fs: ['ls', 'mkdirs', 'cp', 'mv', 'rm', 'put', 'head'],
    secrets: ['get', 'getBytes'],
    widgets: [
      ...['text', 'dropdown', 'combobox', 'multiselect'],
      ...['get', 'getArgument', 'getAll', 'remove', 'removeAll']
    ],
    notebook: ['run', 'exit']
  }
};

interface ILibrary {
  /** Matches its name in code and in errors. Python must be able to read it too. */
  readonly pattern: string;
  readonly advice: string;
  /** Whether a string that starts with the name counts, as that of a format or a class does. */
  readonly isNamedInStrings?: boolean;
  /** Whether a notebook can bring its jar. */
  readonly isPublished?: boolean;
}

const ADD_JAR = 'Give %%configure its jar in spark.jars.packages, or run this cell on a cluster.';

const asFormat = (names: string): string =>
  String.raw`(?:(?<=format\(["'])|(?<=data source: ))(?:${names})\b`;

export const LIBRARIES: readonly ILibrary[] = [
  {
    pattern: String.raw`\bcom\.microsoft\.azure\.synapse\.tokenlibrary\b|\bTokenLibrary\.\w+`,
    advice: 'Use mssparkutils.credentials, which reads secrets from the environment here.'
  },
  {
    pattern: String.raw`\bsynapsesql\b|\bcom\.microsoft\.spark\.(?:sqlanalytics|fabric)\b`,
    advice: 'Only Synapse and Fabric have this SQL connector. Use the format jdbc, or a table.'
  },
  {
    pattern: String.raw`\b(?:com\.microsoft\.(?:azure\.synapse\.ml|ml\.spark)|synapse\.ml|mmlspark)\b`,
    advice: 'It is part of SynapseML. Install that with its jar, or run this cell on a cluster.',
    isPublished: true
  },
  {
    pattern: String.raw`\bcom\.azure\.cosmos\.spark\.(?:udf\b|Cosmos(?!Catalog\b)\w+)`,
    advice:
      "It is part of Microsoft's connector, of which we have only the formats and CosmosCatalog.",
    isNamedInStrings: true
  },
  {
    pattern: String.raw`\bcom\.microsoft\.azure\.cosmosdb\.spark(?=\.)`,
    advice: 'It is the connector for Spark 2. Read and write with the format cosmos.oltp.'
  },
  {
    pattern: String.raw`\bcom\.microsoft\.kusto\.spark\.synapse\b|\bcom\.databricks\.spark\.sqldw\b|${asFormat('cloudFiles|sqldw')}`,
    advice: 'Only its own platform has this format, so run this cell there.',
    isNamedInStrings: true
  },
  {
    pattern: String.raw`\bcom\.microsoft\.(?:kusto\.spark|sqlserver\.jdbc\.spark)\b|\borg\.apache\.spark\.eventhubs\b|${asFormat('kusto|eventhubs|kafka|avro')}`,
    advice: ADD_JAR,
    isNamedInStrings: true,
    isPublished: true
  }
];
