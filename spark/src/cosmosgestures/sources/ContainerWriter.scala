package cosmosgestures.sources

import scala.collection.mutable
import scala.util.Try

import com.fasterxml.jackson.databind.util.RawValue
import org.apache.spark.SparkException
import org.apache.spark.sql.{DataFrame, SaveMode}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.types.StructType

import cosmosgestures.{CosmosException, Notices}
import cosmosgestures.service.{Json, Rows, Use}

/** Sends rows whose columns the service has accepted. */
final class ContainerWriter private (
    use: Use,
    schema: StructType,
    mode: SaveMode,
    id: String,
    repeatable: Boolean,
    val container: String
) extends Serializable {
  import ContainerWriter._

  def write(data: DataFrame): Unit =
    try CosmosException.unwrapping(data.queryExecution.toRdd.foreachPartition(writePartition))
    catch {
      case ours: CosmosException => throw new CosmosException(s"${ours.getMessage}\n$tally")
      case sparks: SparkException =>
        Notices.warn(s"The write to $container stopped. $tally")
        throw sparks
    }

  private def tally: String =
    Try(use.call("tally", "write" -> id).get("message").asText)
      .getOrElse("Some rows may have been written.")

  private def writePartition(rows: Iterator[InternalRow]): Unit = {
    val common = Seq("schema" -> Json.fromSchema(schema), "mode" -> mode.name, "write" -> id)
    while (rows.hasNext) {
      val batch = mutable.Buffer.empty[RawValue]
      var characters = 0
      while (rows.hasNext && batch.length < BatchRows && characters < BatchCharacters) {
        val row = Json.mapper.writeValueAsString(Rows.encode(rows.next(), schema))
        characters += row.length
        batch += new RawValue(row)
      }
      use.send("write", common :+ ("rows" -> batch), repeatable)
    }
  }
}

object ContainerWriter {
  private val BatchRows = 1000
  private val BatchCharacters = 4 << 20

  /** Fails, before anything is written, unless these columns can be. */
  def apply(use: Use, schema: StructType, mode: SaveMode): ContainerWriter = {
    val reply = use.call("prepare", "schema" -> Json.fromSchema(schema), "mode" -> mode.name)
    val repeatable = reply.get("repeatable").asBoolean
    new ContainerWriter(
      use,
      schema,
      mode,
      reply.get("write").asText,
      repeatable,
      reply.get("container").asText
    )
  }
}
