package cosmosgestures.catalog

import java.net.URI

import cosmosgestures.catalog.Definitions.Database
import org.apache.spark.sql.catalyst.catalog._
import org.apache.spark.sql.catalyst.{FunctionIdentifier, TableIdentifier}
import org.apache.spark.sql.types.{DataType, StructType}

/** The stored form of a catalog. It is our own, so that it outlives a version of Spark. */
private final case class Definitions(version: Int, databases: Seq[Database]) {
  def restore(catalog: ExternalCatalog): Unit = databases.foreach(_.restore(catalog))
}

private object Definitions {
  val Version = 1

  type Properties = Map[String, String]

  def of(catalog: ExternalCatalog): Definitions =
    Definitions(Version, catalog.listDatabases().map(database(catalog, _)))

  final case class Database(
      name: String,
      description: String,
      location: URI,
      properties: Properties,
      tables: Seq[Table],
      functions: Seq[Function]
  ) {
    def restore(catalog: ExternalCatalog): Unit = {
      val database = CatalogDatabase(name, description, location, properties)
      catalog.createDatabase(database, ignoreIfExists = false)
      tables.foreach(_.restore(catalog, name))
      functions.foreach(_.restore(catalog, name))
    }
  }

  final case class Table(
      name: String,
      kind: String,
      provider: Option[String],
      storage: Storage,
      schema: String,
      partitionColumns: Seq[String],
      partitions: Seq[Partition],
      tracksPartitions: Boolean,
      buckets: Option[Buckets],
      properties: Properties,
      comment: Option[String],
      viewText: Option[String],
      owner: String,
      created: Long,
      createdBy: String
  ) {
    def restore(catalog: ExternalCatalog, database: String): Unit = {
      val table = CatalogTable(
        identifier = TableIdentifier(name, Some(database), Some("spark_catalog")),
        tableType = CatalogTableType.tableTypes.find(_.name == kind).get,
        storage = storage.restored,
        schema = DataType.fromJson(schema).asInstanceOf[StructType],
        provider = provider,
        partitionColumnNames = partitionColumns,
        bucketSpec = buckets.map(b => BucketSpec(b.count, b.columns, b.sortColumns)),
        owner = owner,
        createTime = created,
        createVersion = createdBy,
        properties = properties,
        viewText = viewText,
        viewOriginalText = viewText,
        comment = comment,
        tracksPartitionsInCatalog = tracksPartitions
      )
      catalog.createTable(table, ignoreIfExists = false)
      val restored = partitions.map(p => CatalogTablePartition(p.values, p.storage.restored))
      if (restored.nonEmpty)
        catalog.createPartitions(database, name, restored, ignoreIfExists = false)
    }
  }

  final case class Storage(location: Option[URI], options: Properties) {
    def restored: CatalogStorageFormat =
      CatalogStorageFormat.empty.copy(locationUri = location, properties = options)
  }

  final case class Partition(values: Properties, storage: Storage)
  final case class Buckets(count: Int, columns: Seq[String], sortColumns: Seq[String])
  final case class Resource(kind: String, uri: String)

  final case class Function(name: String, className: String, resources: Seq[Resource]) {
    def restore(catalog: ExternalCatalog, database: String): Unit = {
      val files =
        resources.map(r => FunctionResource(FunctionResourceType.fromString(r.kind), r.uri))
      val identifier = FunctionIdentifier(name, Some(database), Some("spark_catalog"))
      catalog.createFunction(database, CatalogFunction(identifier, className, files))
    }
  }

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
