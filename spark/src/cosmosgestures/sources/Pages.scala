package cosmosgestures.sources

import java.util.concurrent.{ExecutionException, Future}

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ObjectNode
import org.apache.spark.sql.catalyst.InternalRow

import cosmosgestures.service.{FormatClient, Json, Rows}

/** The rows of one task, page by page. It reads one page ahead, but only once Spark has asked for
  * a second, so that a glance at a few rows pays for no more than the first.
  */
private final class Pages(service: FormatClient, scan: Scan, start: JsonNode)
    extends Iterator[Seq[InternalRow]] {
  private val schema = Json.fromSchema(scan.schema).asInstanceOf[ObjectNode]
  scan.whole.foreach(whole => schema.replace("whole", Json.fromSchema(whole)))
  private var cursor = Option(start)
  private var ahead: Option[Future[Array[Byte]]] = None

  override def hasNext: Boolean = cursor.nonEmpty

  override def next(): Seq[InternalRow] = {
    val isFirst = cursor.exists(_ eq start)
    ahead = ahead.orElse(cursor.map(request))
    val (rows, page) =
      try parse(ahead.get.get())
      catch { case failed: ExecutionException => throw failed.getCause }
    cursor = Option(service.noted(page).get("cursor"))
    ahead = cursor.filterNot(_ => isFirst).map(request)
    rows
  }

  def close(): Unit = ahead.foreach(_.cancel(true))

  /** A reply's rows, and the rest of it. */
  private def parse(reply: Array[Byte]): (Seq[InternalRow], JsonNode) = {
    val parser = Json.mapper.createParser(reply)
    val rest = Json.mapper.createObjectNode()
    var rows = Seq.empty[InternalRow]
    parser.nextToken()
    for (name <- Iterator.continually(parser.nextFieldName()).takeWhile(_ != null)) {
      parser.nextToken()
      if (name == "rows") rows = Json.eachElement(parser)(Rows.decode(parser, scan.schema))
      else rest.replace(name, parser.readValueAsTree[JsonNode]())
    }
    parser.close()
    (rows, rest)
  }

  private def request(from: JsonNode) = service.start(
    "page",
    "schema" -> schema,
    "pruned" -> scan.pruned,
    "filters" -> scan.filters,
    "cursor" -> from
  )
}
