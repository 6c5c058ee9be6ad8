package cosmosgestures.sources

import org.apache.spark.sql.{DataFrame, SaveMode}
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.catalyst.streaming.WriteToStream
import org.apache.spark.sql.execution.streaming.Sink
import org.apache.spark.sql.types.StructType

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

/** Makes `start()` fail on a wrong option or column, and not the first micro-batch later. */
object CheckStreamColumns extends (LogicalPlan => Unit) {
  override def apply(plan: LogicalPlan): Unit = plan match {
    case stream: WriteToStream =>
      Some(stream.sink).collect { case sink: ContainerSink =>
        sink.prepare(stream.inputQuery.schema)
      }
    case _ =>
  }
}
