package cosmosgestures.store

import scala.annotation.tailrec

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.types.StructType

import cosmosgestures.Waiting
import cosmosgestures.service.{FormatClient, Json, Rows}

/** @param keyValues what every row of the file has in the columns that the store is partitioned by */
final case class StoreFile(path: String, size: Long, keyValues: InternalRow)

final case class Snapshot(
    container: String,
    folder: String,
    version: Long,
    schema: StructType,
    keys: StructType,
    files: Seq[StoreFile]
)

object Snapshot {

  /** Waits for a first copy that is under way. */
  def fetch(service: FormatClient, tableSchema: Option[StructType]): Snapshot = {
    @tailrec def whole(): JsonNode = {
      val reply = service.call("snapshot", "tableSchema" -> tableSchema.map(Json.fromSchema))
      Option(reply.get("copying")) match {
        case None => reply
        case Some(copy) =>
          Waiting.rows = Some(copy.get("rows").asLong -> copy.get("expectedRows").asLong)
          whole()
      }
    }

    val reply =
      try whole()
      finally Waiting.rows = None
    val keys = Json.toSchema(reply.get("keys"))
    val files = Json.elements(reply.get("files")).map { file =>
      StoreFile(
        file.get("path").asText,
        file.get("size").asLong,
        Rows.decode(Json.parserAt(file.get("values")), keys)
      )
    }
    Snapshot(
      reply.get("container").asText,
      reply.get("folder").asText,
      reply.get("version").asLong,
      Json.toSchema(reply.get("schema")),
      keys,
      files
    )
  }
}
