package cosmosgestures.catalog

import java.net.URI

/** The stored form of a catalog. It is our own, so that it outlives a version of Spark. */
final case class Definitions(version: Int, databases: Seq[Definitions.Database])

object Definitions {
  val Version = 1

  type Properties = Map[String, String]

  final case class Database(
      name: String,
      description: String,
      location: URI,
      properties: Properties,
      tables: Seq[Table],
      functions: Seq[Function]
  )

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
  )

  final case class Storage(location: Option[URI], options: Properties)
  final case class Partition(values: Properties, storage: Storage)
  final case class Buckets(count: Int, columns: Seq[String], sortColumns: Seq[String])
  final case class Resource(kind: String, uri: String)
  final case class Function(name: String, className: String, resources: Seq[Resource])
}
