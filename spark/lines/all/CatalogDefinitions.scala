package cosmosgestures.internals

import org.apache.spark.sql.catalyst.catalog._
import org.apache.spark.sql.catalyst.{FunctionIdentifier, TableIdentifier}
import org.apache.spark.sql.types.{DataType, StructType}

import cosmosgestures.catalog.Definitions
import cosmosgestures.catalog.Definitions._

/** Between Spark's catalog and its stored form. */
private[internals] object CatalogDefinitions {
  def of(catalog: ExternalCatalog): Definitions =
    Definitions(Version, catalog.listDatabases().map(database(catalog, _)))

  def restore(catalog: ExternalCatalog, definitions: Definitions): Unit =
    for (kept <- definitions.databases) {
      val database = CatalogDatabase(kept.name, kept.description, kept.location, kept.properties)
      catalog.createDatabase(database, ignoreIfExists = false)
      kept.tables.foreach(restoreTable(catalog, kept.name, _))
      kept.functions.foreach(restoreFunction(catalog, kept.name, _))
    }

  private def restoreTable(catalog: ExternalCatalog, database: String, kept: Table): Unit = {
    val table = CatalogTable(
      identifier = TableIdentifier(kept.name, Some(database), Some("spark_catalog")),
      tableType = CatalogTableType.tableTypes.find(_.name == kept.kind).get,
      storage = format(kept.storage),
      schema = DataType.fromJson(kept.schema).asInstanceOf[StructType],
      provider = kept.provider,
      partitionColumnNames = kept.partitionColumns,
      bucketSpec = kept.buckets.map(b => BucketSpec(b.count, b.columns, b.sortColumns)),
      owner = kept.owner,
      createTime = kept.created,
      createVersion = kept.createdBy,
      properties = kept.properties,
      viewText = kept.viewText,
      viewOriginalText = kept.viewText,
      comment = kept.comment,
      tracksPartitionsInCatalog = kept.tracksPartitions
    )
    catalog.createTable(table, ignoreIfExists = false)
    val partitions = kept.partitions.map(p => CatalogTablePartition(p.values, format(p.storage)))
    if (partitions.nonEmpty)
      catalog.createPartitions(database, kept.name, partitions, ignoreIfExists = false)
  }

  private def restoreFunction(catalog: ExternalCatalog, database: String, kept: Function): Unit = {
    val files =
      kept.resources.map(r => FunctionResource(FunctionResourceType.fromString(r.kind), r.uri))
    val identifier = FunctionIdentifier(kept.name, Some(database), Some("spark_catalog"))
    catalog.createFunction(database, CatalogFunction(identifier, kept.className, files))
  }

  private def format(kept: Storage) =
    CatalogStorageFormat.empty.copy(locationUri = kept.location, properties = kept.options)

  private def database(catalog: ExternalCatalog, name: String): Database = {
    val database = catalog.getDatabase(name)
    Database(
      name,
      database.description,
      database.locationUri,
      database.properties,
      catalog.listTables(name).map(table(catalog, name, _)),
      catalog.listFunctions(name, "*").map(function(catalog, name, _))
    )
  }

  private def table(catalog: ExternalCatalog, database: String, name: String): Table = {
    val table = catalog.getTable(database, name)
    Table(
      name,
      table.tableType.name,
      table.provider,
      storage(table.storage),
      table.schema.json,
      table.partitionColumnNames,
      catalog.listPartitions(database, name).map(p => Partition(p.spec, storage(p.storage))),
      table.tracksPartitionsInCatalog,
      table.bucketSpec.map(b => Buckets(b.numBuckets, b.bucketColumnNames, b.sortColumnNames)),
      table.properties,
      table.comment,
      table.viewText,
      table.owner,
      table.createTime,
      table.createVersion
    )
  }

  private def function(catalog: ExternalCatalog, database: String, name: String): Function = {
    val function = catalog.getFunction(database, name)
    val resources = function.resources.map(r => Resource(r.resourceType.resourceType, r.uri))
    Function(name, function.className, resources)
  }

  private def storage(format: CatalogStorageFormat) = Storage(format.locationUri, format.properties)
}
