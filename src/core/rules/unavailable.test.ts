import { expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import { found } from '../testing/cells';

const COSMOS = '# Reads from Cosmos DB.';
const findings = (...cells: string[]) => found([COSMOS, ...cells], 'local');

it.each([
  ['%%csharp\nvar x = 1;', 'language', '%%csharp'],
  ['%%sparkr\nx <- 1', 'language', '%%sparkr'],
  ['%r\nx <- 1', 'language', '%r'],
  ['dbutils.fs.mount("a", "b")', 'utility', 'dbutils.fs.mount'],
  ['dbutils.fs.exists("a")', 'utility', 'dbutils.fs.exists'],
  ['x = "#"; mssparkutils.env.getUserName()', 'utility', 'mssparkutils.env.getUserName'],
  ['print(notebookutils.nbResPath)', 'utility', 'notebookutils.nbResPath'],
  ['notebookutils.mssparkutils.fs.mounts()', 'utility', 'notebookutils.mssparkutils.fs.mounts'],
  ['%scala\ndbutils.notebook.getContext.tags', 'utility', 'dbutils.notebook.getContext'],
  ['%fs mounts', 'utility', 'mounts'],
  ['key = TokenLibrary.getSecret("v", "s")', 'library', 'TokenLibrary.getSecret'],
  ['%%spark\nspark.read.synapsesql("a.b.c")', 'library', 'synapsesql'],
  ['import com.microsoft.spark.sqlanalytics', 'library', 'com.microsoft.spark.sqlanalytics'],
  ['from synapse.ml.cognitive import *', 'library', 'synapse.ml'],
  ['import mmlspark', 'library', 'mmlspark'],
  [
    'spark.read.format("com.microsoft.kusto.spark.synapse.datasource").load()',
    'library',
    'com.microsoft.kusto.spark.synapse'
  ],
  ["spark.readStream.format('cloudFiles').load()", 'library', 'cloudFiles'],
  [
    'spark.udf.registerJavaFunction("f", "com.azure.cosmos.spark.udf.GetFeedRangeForPartitionKeyValue")',
    'library',
    'com.azure.cosmos.spark.udf'
  ],
  [
    '%%spark\nimport com.microsoft.azure.cosmosdb.spark.config.Config',
    'library',
    'com.microsoft.azure.cosmosdb.spark'
  ]
])('finds what cannot run here: %s', (cell, kind, text) => {
  expect(findings(cell)).toMatchObject([{ rule: `unavailable-${kind}`, text, severity: 'error' }]);
  expect(found([COSMOS, cell], 'synapse').filter(({ rule }) => /^unavail/.test(rule))).toEqual([]);
});

it.each([
  'from notebookutils import mssparkutils\nmssparkutils.fs.ls("/")\nfs = dbutils.fs',
  'from pyspark.dbutils import DBUtils\nimport notebookutils.mssparkutils',
  'from notebookutils.mssparkutils.credentials import getSecret',
  'notebookutils.mssparkutils.notebook.exit(dbutils.widgets.get("a"))',
  '# dbutils.fs.mount()\nprint("Use dbutils.fs.mount or synapse.ml")\n"""\nimport mmlspark\n"""',
  '%%spark\n/* dbutils.fs.mount()\n */ // synapsesql\nimport mssparkutils.fs._',
  '%pip install mmlspark',
  '%md\ndbutils.fs.mount()',
  '%fs ls /',
  '%run ./other',
  'name = "com.azure.cosmos.spark.CosmosCatalog"',
  'import kafka\nspark.read.format("delta").load("a")'
])('is silent about what runs, and about text: %s', cell => {
  expect(findings(cell)).toEqual([]);
});

it('only warns of a library that the notebook may bring', () => {
  const configure = '%%configure\n{"conf": {"spark.jars.packages": "a:b:1"}}';
  expect(findings(configure, 'spark.read.format("kafka")')).toMatchObject([
    { severity: 'warning' }
  ]);
});

it('leaves a notebook alone that has nothing to do with Cosmos DB', () => {
  expect(found('dbutils.fs.mount()', 'local')).toEqual([]);
});

it('points into the cells of a script that Databricks exported', () => {
  const source = `# Databricks notebook source\n${COSMOS}\n\n# COMMAND ----------\n\n# MAGIC %scala\n# MAGIC dbutils.fs.mounts()\n`;
  const [finding] = checkCells([{ source, language: 'python' }], { target: 'local' });
  expect(source.slice(finding?.start, finding?.end)).toBe('dbutils.fs.mounts');
});
