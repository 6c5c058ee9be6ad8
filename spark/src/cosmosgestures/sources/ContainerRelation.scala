package cosmosgestures.sources

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.{DataFrame, SQLContext, SaveMode}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.sources.InsertableRelation
import org.apache.spark.sql.types.StructType

import cosmosgestures.internals.FilteredScan
import cosmosgestures.service.{FormatClient, Json}

/** A container, or its change feed, as a batch. */
final class ContainerRelation(
    override val sqlContext: SQLContext,
    service: FormatClient,
    val container: String,
    override val schema: StructType,
    isInferred: Boolean = false,
    batchCheckpoint: Option[TextFolder] = None
) extends FilteredScan
    with InsertableRelation {

  @volatile private var expectsEveryProperty = isInferred

  override def scan(columns: Seq[String], filters: Seq[Map[String, Any]]): RDD[InternalRow] = {
    // Rows that will replace their items are read from whole items, to see what they would drop.
    val isWrittenBack = ContainerWriter.isReplacingItemsOf(container)
    val scan = Scan(
      StructType(columns.map(schema(_))),
      whole = Some(schema).filter(_ => expectsEveryProperty || isWrittenBack),
      pruned = columns.length < schema.length && !isWrittenBack,
      filters = filters
    )
    new ScanRDD(sqlContext.sparkContext, service, scan, None, batchCheckpoint)
  }

  override def insert(data: DataFrame, overwrite: Boolean): Unit = {
    // Whoever inserts a column that the table lacks needs no warning that items have it.
    expectsEveryProperty &&= data.columns.forall(schema.fieldNames.contains)
    ContainerWriter(service, data, if (overwrite) SaveMode.Overwrite else SaveMode.Append)
      .write(data)
  }

  override def toString: String = s"cosmos:$container"
}

object ContainerRelation {
  def apply(
      context: SQLContext,
      service: FormatClient,
      schema: Option[StructType]
  ): ContainerRelation = {
    val reply = service.call("describe", "schema" -> schema.map(Json.fromSchema))
    val columns = schema.getOrElse(Json.toSchema(reply.get("schema")))
    val checkpoint = Option(reply.get("batchCheckpointLocation"))
      .map(folder => new TextFolder(context.sparkSession, folder.asText))
    val container = reply.get("container").asText
    new ContainerRelation(context, service, container, columns, schema.isEmpty, checkpoint)
  }
}
