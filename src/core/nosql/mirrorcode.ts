// The functions of a mirror's cell, which merge one batch of changes into a Delta table.
import { indent, sqlName, sqlString } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { keyPathSegments } from '../common/itemrules';
import type { HostLanguage } from '../targets';

/** The column that holds the partition key's values as JSON, since a delete brings no others. */
export const KEY_COLUMN = '_partitionKey';

export interface IMirror {
  /** A name that needs no quotes. */
  readonly table: string;
  readonly keyPaths: readonly string[];
  readonly seesDeletes: boolean;
  /** The names of the variable with the container's options, and of the function. */
  readonly options: string;
  readonly merge: string;
}

const NOTES = {
  widen: 'A type that holds the values of both. A string holds any JSON.',
  start: 'A new checkpoint starts the table afresh.',
  items: 'This feed starts now, so the items that exist are read once.',
  columns:
    'Delta adds a column in place. It refuses or ignores a changed type, which takes a rewrite.'
};

function keyValue(path: string): string {
  const names = keyPathSegments(path).map(sqlName);
  const [name = '', ...nested] = names;
  const type = nested.reduceRight((inner, field) => `STRUCT<${field}: ${inner}>`, 'STRING');
  return `from_json(_rawBody, ${sqlString(`${name} ${type}`)}).${names.join('.')}`;
}

function statementsOf({ table, keyPaths, seesDeletes }: IMirror) {
  const values = `array(${keyPaths.map(keyValue).join(', ')})`;
  const identity = seesDeletes
    ? `coalesce(get_json_object(metadata, '$.id'), id) AS id,
    to_json(filter(if(operationType = 'delete',
      map_values(from_json(metadata, 'partitionKey MAP<STRING, STRING>').partitionKey),
      ${values}
    ), value -> value != '{}')) AS ${KEY_COLUMN},
    coalesce(_rawBody, '{}') AS body,`
    : `id, _rawBody AS body,
    to_json(${values}) AS ${KEY_COLUMN},`;
  // A deleted item has no properties, and every other has an etag.
  const [deleting, ifPresent] = seesDeletes
    ? ['WHEN MATCHED AND item._etag IS NULL THEN DELETE\n', ' AND item._etag IS NOT NULL']
    : ['', ''];
  return {
    create: `CREATE TABLE IF NOT EXISTS ${table} (id STRING, ${KEY_COLUMN} STRING, _etag STRING)
USING delta TBLPROPERTIES ('delta.columnMapping.mode' = 'name')`,
    // The condition fails on a table that is no mirror, which so keeps its rows.
    clear: `DELETE FROM ${table} WHERE ${KEY_COLUMN} IS NOT NULL`,
    latest: `SELECT id, ${KEY_COLUMN}, max_by(body, version) AS body FROM (
  SELECT ${identity}
    struct(_lsn, monotonically_increasing_id()) AS version
  FROM batch_changes
) GROUP BY id, ${KEY_COLUMN}`,
    merge: `MERGE INTO ${table} AS old USING batch_items AS item
ON old.id = item.id AND old.${KEY_COLUMN} = item.${KEY_COLUMN}
${deleting}WHEN MATCHED THEN UPDATE SET *
WHEN NOT MATCHED${ifPresent} THEN INSERT *`
  };
}

function python(mirror: IMirror, syntax: HostSyntax): string[] {
  const { table, options, merge, seesDeletes } = mirror;
  const sql = statementsOf(mirror);
  const snapshot = `
# ${NOTES.items}
existing = spark.read.format("cosmos.oltp").options(**${options}).load()
changes = changes.unionByName(existing, allowMissingColumns=True)`;
  const start = `# ${NOTES.start}\n${syntax.sql(sql.create)}\n${syntax.sql(sql.clear)}`;
  const body = `spark = changes.sparkSession
if batch_id == 0:
${indent(start + (seesDeletes ? snapshot : ''), 'python')}
changes.createOrReplaceTempView("batch_changes")
latest = ${syntax.sql(sql.latest)}.cache()

table = spark.table("${table}")
found = spark.read.json(latest.rdd.map(lambda row: row.body), dropFieldIfAllNull=True)
schema = widen(table.schema, found.drop("_self", "_attachments", "_lsn").schema)
item = F.from_json("body", schema).withField("id", latest.id).withField("${KEY_COLUMN}", latest.${KEY_COLUMN})
items = latest.select(item.alias("item")).select("item.*")
if schema != table.schema:
    # ${NOTES.columns}
    try:
        items.limit(0).write.saveAsTable("${table}", "delta", "append", mergeSchema=True)
    except AnalysisException:
        pass
    table = spark.table("${table}")
    if schema != table.schema:
        rows = spark.read.json(table.toJSON(), schema)
        rows.write.saveAsTable("${table}", "delta", "overwrite", overwriteSchema=True)

items.createOrReplaceTempView("batch_items")
${syntax.sql(sql.merge)}
latest.unpersist()`;
  return [
    `def widen(old, new):
    """${NOTES.widen}"""
    if isinstance(old, T.StructType) and isinstance(new, T.StructType):
        types = {field.name: field.dataType for field in old}
        for field in new:
            types[field.name] = widen(types.get(field.name, field.dataType), field.dataType)
        return T.StructType([T.StructField(*pair) for pair in types.items()])
    if isinstance(old, T.ArrayType) and isinstance(new, T.ArrayType):
        return T.ArrayType(widen(old.elementType, new.elementType))
    if {old, new} == {T.LongType(), T.DoubleType()}:
        return T.DoubleType()
    return old if old == new else T.StringType()`,
    `def ${merge}(changes, batch_id):\n${indent(body, 'python')}`
  ];
}

function scala(mirror: IMirror, syntax: HostSyntax): string[] {
  const { table, options, merge, seesDeletes } = mirror;
  const sql = statementsOf(mirror);
  const snapshot = `// ${NOTES.items}
def existing = spark.read.format("cosmos.oltp").options(${options}).load()
val all = if (batchId == 0) changes.unionByName(existing, allowMissingColumns = true) else changes
all`;
  const body = `val spark = changes.sparkSession
if (batchId == 0) {
${indent(`// ${NOTES.start}\n${syntax.sql(sql.create)}\n${syntax.sql(sql.clear)}`, 'scala')}
}
${seesDeletes ? snapshot : 'changes'}.createOrReplaceTempView("batch_changes")
val latest = ${syntax.sql(sql.latest)}.cache()

val table = spark.table("${table}")
val found = spark.read.option("dropFieldIfAllNull", true).json(latest.select("body").as(Encoders.STRING))
val schema = widen(table.schema, found.drop("_self", "_attachments", "_lsn").schema).asInstanceOf[StructType]
val item = from_json(col("body"), schema).withField("id", col("id")).withField("${KEY_COLUMN}", col("${KEY_COLUMN}"))
val items = latest.select(item.alias("item")).select("item.*")
if (schema != table.schema) {
  // ${NOTES.columns}
  try items.limit(0).write.format("delta").mode("append").option("mergeSchema", true).saveAsTable("${table}")
  catch { case _: AnalysisException => }
  val appended = spark.table("${table}")
  if (schema != appended.schema) {
    val rows = spark.read.schema(schema).json(appended.toJSON)
    rows.write.format("delta").mode("overwrite").option("overwriteSchema", true).saveAsTable("${table}")
  }
}

items.createOrReplaceTempView("batch_items")
${syntax.sql(sql.merge)}
latest.unpersist()`;
  return [
    `// ${NOTES.widen}
def widen(old: DataType, found: DataType): DataType = (old, found) match {
  case (a: StructType, b: StructType) =>
    val types = (a ++ b).groupBy(_.name).mapValues(_.map(_.dataType).reduce(widen))
    StructType((a.names ++ b.names).distinct.map(name => StructField(name, types(name))))
  case (ArrayType(a, _), ArrayType(b, _)) => ArrayType(widen(a, b))
  case (LongType, DoubleType) | (DoubleType, LongType) => DoubleType
  case _ => if (old == found) old else StringType
}`,
    `def ${merge}(changes: DataFrame, batchId: Long): Unit = {\n${indent(body, 'scala')}\n}`
  ];
}

export const MIRROR_CODE: Record<
  HostLanguage,
  { imports: string[]; functions: (mirror: IMirror, syntax: HostSyntax) => string[] }
> = {
  python: {
    imports: [
      'from pyspark.sql import functions as F, types as T',
      'from pyspark.sql.utils import AnalysisException'
    ],
    functions: python
  },
  scala: {
    imports: [
      'import org.apache.spark.sql.{AnalysisException, DataFrame, Encoders}',
      'import org.apache.spark.sql.functions.{col, from_json}',
      'import org.apache.spark.sql.types._'
    ],
    functions: scala
  }
};
