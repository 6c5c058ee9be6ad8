package cosmosgestures.sources

import java.io.ByteArrayOutputStream
import java.nio.charset.StandardCharsets.UTF_8
import java.util.UUID
import java.util.concurrent.Future

import scala.util.Try
import scala.util.control.NonFatal

import com.fasterxml.jackson.databind.util.RawValue
import org.apache.spark.{SparkThrowable, TaskContext}
import org.apache.spark.sql.{AnalysisException, DataFrame, SaveMode}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.types.StructType

import cosmosgestures.{CosmosException, Notices}
import cosmosgestures.internals.Internals
import cosmosgestures.service.{FormatClient, Json, Rows}

/** Sends rows whose columns the service has accepted. */
final class ContainerWriter private (
    service: FormatClient,
    schema: StructType,
    mode: SaveMode,
    id: String,
    repeatable: Boolean,
    replacesItems: Boolean,
    needsDryRun: Boolean,
    val container: String
) extends Serializable {
  import ContainerWriter._

  def write(data: DataFrame): Unit =
    try CosmosException.unwrapping(send(data))
    catch {
      case ours: CosmosException => throw new CosmosException(s"${ours.getMessage}\n$tally")
      case sparks: SparkThrowable if !sparks.isInstanceOf[AnalysisException] =>
        Notices.warn(s"The write to $container stopped. $tally")
        throw sparks
    }

  private def send(data: DataFrame): Unit = {
    replaced.set(Some(container).filter(_ => replacesItems))
    val rows =
      try Internals.rowsOf(data)
      finally replaced.remove()
    val batch = UUID.randomUUID.toString
    if (needsDryRun) rows.foreachPartition(writePartition(_, batch, dryRun = true))
    rows.foreachPartition(writePartition(_, batch, dryRun = false))
  }

  private def tally: String =
    Try(service.call("tally", "write" -> id).get("message").asText)
      .getOrElse("Some rows may have been written.")

  private def writePartition(rows: Iterator[InternalRow], batchId: String, dryRun: Boolean) = {
    val common = Seq[(String, Any)](
      "schema" -> Json.fromSchema(schema),
      "mode" -> mode.name,
      "write" -> id,
      "batch" -> batchId,
      "dryRun" -> dryRun
    )
    var sent = 0L
    var sending: Option[Future[Array[Byte]]] = None
    def settle(): Unit =
      sending.foreach(call => service.noted(Json.mapper.readTree(service.await(call))))
    // The next rows are computed meanwhile, but not sent: those of one item must keep their order.
    try {
      while (rows.hasNext) {
        val (batch, count) = nextBatch(rows)
        val place = s"${TaskContext.getPartitionId()}:$sent"
        settle()
        sending = Some(
          service.start("write", common ++ Seq("rows" -> batch, "place" -> place), repeatable)
        )
        sent += count
      }
      settle()
    } catch {
      case NonFatal(failure) =>
        // The tally must know what became of them.
        Try(settle())
        throw failure
    } finally sending.foreach(_.cancel(true))
  }

  /** The JSON of the next rows, and how many they are. */
  private def nextBatch(rows: Iterator[InternalRow]): (RawValue, Int) = {
    val bytes = new ByteArrayOutputStream
    val out = Json.mapper.createGenerator(bytes)
    var count = 0
    out.writeStartArray()
    while (count < BatchRows && bytes.size < BatchBytes && rows.hasNext) {
      Rows.encode(rows.next(), schema, out)
      count += 1
    }
    out.writeEndArray()
    out.close()
    (new RawValue(bytes.toString(UTF_8)), count)
  }
}

object ContainerWriter {
  private val BatchRows = 1000
  private val BatchBytes = 4 << 20

  private val replaced = ThreadLocal.withInitial[Option[String]](() => None)

  /** Whether this thread is planning a write that replaces items of a container of this name. */
  def isReplacingItemsOf(container: String): Boolean = replaced.get.contains(container)

  /** Fails, before anything is written, unless these columns can be. */
  def apply(service: FormatClient, data: DataFrame, mode: SaveMode): ContainerWriter = {
    val sources = Internals.relationsOf(data).collect { case source: ContainerRelation =>
      source.container
    }
    apply(service, data.schema, mode, sources)
  }

  /** @param sources the containers that the rows are read from */
  def apply(
      service: FormatClient,
      schema: StructType,
      mode: SaveMode,
      sources: Seq[String]
  ): ContainerWriter = {
    val reply = service.call(
      "prepare",
      "schema" -> Json.fromSchema(schema),
      "mode" -> mode.name,
      "sources" -> sources
    )
    new ContainerWriter(
      service,
      schema,
      mode,
      reply.get("write").asText,
      reply.get("repeatable").asBoolean,
      reply.get("replacesItems").asBoolean,
      reply.get("needsDryRun").asBoolean,
      reply.get("container").asText
    )
  }
}
