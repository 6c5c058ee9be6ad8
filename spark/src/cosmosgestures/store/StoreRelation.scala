package cosmosgestures.store

import org.apache.spark.sql.SQLContext
import org.apache.spark.sql.sources.BaseRelation
import org.apache.spark.sql.types.StructType

import cosmosgestures.CosmosException
import cosmosgestures.service.FormatClient

/** One version of an analytical store. It becomes a Parquet scan only in the optimizer, because
  * Spark would let `INSERT OVERWRITE` replace the files of a Parquet relation.
  *
  * @param declared
  *   the columns that its table was created with
  * @param isOfQuery
  *   whether a query asked for it, rather than Spark's cache of a table
  */
final class StoreRelation private (
    override val sqlContext: SQLContext,
    service: FormatClient,
    val declared: Option[StructType],
    val isOfQuery: Boolean
) extends BaseRelation {

  val snapshot: Snapshot = Snapshot.fetch(service, declared)

  def newest: StoreRelation = new StoreRelation(sqlContext, service, declared, isOfQuery = true)

  override def schema: StructType = snapshot.schema

  override def sizeInBytes: Long = snapshot.files.map(_.size).sum

  // Spark's cache finds a plan by this, so what is cached serves until the store changes.
  override def equals(other: Any): Boolean = other match {
    case relation: StoreRelation => relation.snapshot == snapshot
    case _                       => false
  }

  override def hashCode: Int = (snapshot.folder, snapshot.version).hashCode

  override def toString: String = s"cosmos.olap:${snapshot.container}@${snapshot.version}"
}

object StoreRelation {
  def apply(
      context: SQLContext,
      service: FormatClient,
      declared: Option[StructType]
  ): StoreRelation =
    new StoreRelation(context, service, declared, isOfQuery = false)

  def writeRefusal: CosmosException = new CosmosException(
    "The analytical store cannot be written. Write to the container with cosmos.oltp, and the " +
      "store follows."
  )
}
