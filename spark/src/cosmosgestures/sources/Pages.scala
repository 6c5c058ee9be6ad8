package cosmosgestures.sources

import java.util.concurrent.{ExecutionException, Future}

import com.fasterxml.jackson.databind.JsonNode

import cosmosgestures.service.{Json, Use}

/** The rows of one task, page by page. It reads one page ahead, but only once Spark has asked for
  * a second, so that a glance at a few rows pays for no more than the first.
  */
private final class Pages(use: Use, scan: Scan, start: JsonNode) extends Iterator[JsonNode] {
  private val schema = Json.fromSchema(scan.schema)
  private var cursor = Option(start)
  private var ahead: Option[Future[JsonNode]] = None

  override def hasNext: Boolean = cursor.nonEmpty

  override def next(): JsonNode = {
    val isFirst = cursor.exists(_ eq start)
    ahead = ahead.orElse(cursor.map(request))
    val page =
      try use.noted(ahead.get.get())
      catch { case failed: ExecutionException => throw failed.getCause }
    cursor = Option(page.get("cursor"))
    ahead = cursor.filterNot(_ => isFirst).map(request)
    page.get("rows")
  }

  def close(): Unit = ahead.foreach(_.cancel(true))

  private def request(from: JsonNode) = use.start(
    "page",
    "schema" -> schema,
    "pruned" -> scan.pruned,
    "filters" -> scan.filters,
    "cursor" -> from
  )
}
