package cosmosgestures.sources

import org.apache.spark.sql.{DataFrame, SaveMode}
import org.apache.spark.sql.types.StructType

import cosmosgestures.internals.Sink
import cosmosgestures.service.FormatClient

/** Writes each micro-batch. After a crash Spark sends the last one again. */
final class ContainerSink(service: FormatClient) extends Sink {
  @volatile private var writer: Option[ContainerWriter] = None

  def prepare(schema: StructType): ContainerWriter = {
    writer = writer.orElse(Some(ContainerWriter(service, schema, SaveMode.Append, Nil)))
    writer.get
  }

  override def addBatch(batchId: Long, data: DataFrame): Unit = prepare(data.schema).write(data)

  override def toString: String = s"cosmos:${writer.fold("")(_.container)}"
}
