package cosmosgestures.sources

import java.net.{URLDecoder, URLEncoder}
import java.nio.charset.StandardCharsets.UTF_8

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ObjectNode
import org.apache.spark.sql.connector.catalog.Identifier
import org.apache.spark.sql.types.StructType

import cosmosgestures.CosmosException
import cosmosgestures.service.Json

/** A catalog's views, each in a file named `DATABASE@VIEW.json`. */
private final class ViewFolder(folder: TextFolder) {
  import ViewFolder._

  def list(database: String): Seq[String] = folder.list().collect {
    case FileName(owner, view) if owner == encode(database) => URLDecoder.decode(view, UTF_8)
  }

  def load(view: Identifier): Option[View] = folder.read(fileOf(view)).map(Json.parse).map { kept =>
    if (kept.path("version").asInt != Version) {
      throw new CosmosException(s"The view $view was made by a newer Cosmos Gestures.")
    }
    val schema = Some(Json.toSchema(kept.get("schema"))).filter(_.nonEmpty)
    View(kept.get("database").asText, Json.texts(kept.get("options")), schema)
  }

  /** @param definition the database and the options, as the service has accepted them */
  def save(view: Identifier, definition: JsonNode, schema: StructType): Unit = {
    val kept = definition.asInstanceOf[ObjectNode].put("version", Version)
    kept.replace("schema", Json.fromSchema(schema))
    folder.create(fileOf(view), kept.toPrettyString)
  }

  def delete(view: Identifier): Unit = folder.delete(fileOf(view))
}

private object ViewFolder {
  final case class View(database: String, options: Map[String, String], schema: Option[StructType])

  private val Version = 1
  private val FileName = """(.+)@(.+)\.json""".r

  private def encode(name: String) = URLEncoder.encode(name, UTF_8).replace("*", "%2A")

  private def fileOf(view: Identifier) = s"${encode(view.namespace.head)}@${encode(view.name)}.json"
}
