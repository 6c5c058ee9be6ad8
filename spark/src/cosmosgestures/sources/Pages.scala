package cosmosgestures.sources

import java.util.concurrent.Future

import scala.collection.mutable

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ObjectNode
import org.apache.spark.sql.catalyst.InternalRow

import cosmosgestures.service.{FormatClient, Json}

/** The rows of one task, page by page. A glance fetches only the pages that Spark asks for. After
  * that the task's ranges take turns, and each has one page on its way.
  */
private final class Pages(service: FormatClient, scan: Scan, starts: Seq[JsonNode])
    extends Iterator[Iterator[InternalRow]] {
  import Pages._

  private val lanes = mutable.Queue(starts.map(new Lane(_)): _*)
  private var whole = scan.whole
  private var rowsGiven = 0L
  private var bytesFetched = 0L
  private var charactersReturned = 0L

  override def hasNext: Boolean = lanes.nonEmpty

  override def next(): Iterator[InternalRow] = {
    fetchAhead()
    val reply = service.await(lanes.head.start())
    lanes.dequeue()
    val page = new Page(reply, scan.schema)
    for (lane <- Option(service.noted(page.facts).get("cursor")).map(new Lane(_))) {
      if (isBulk) lanes.enqueue(lane) else lane +=: lanes
    }
    fetchAhead()
    bytesFetched += reply.length
    page.rows(convert).map { row =>
      rowsGiven += 1
      row
    }
  }

  def close(): Unit = lanes.foreach(_.cancel())

  private def isBulk = rowsGiven >= GlanceRows

  private def fetchAhead(): Unit = if (isBulk) lanes.foreach(_.start())

  private def convert(items: String): Iterator[InternalRow] = {
    charactersReturned += items.length
    val reply = service.await(service.start("rows", Seq("schema" -> columns, "page" -> items)))
    val page = new Page(reply, scan.schema)
    if (service.noted(page.facts).path("skipsAny").asBoolean) whole = None
    page.rows(convert)
  }

  private def columns: JsonNode = {
    val json = Json.fromSchema(scan.schema).asInstanceOf[ObjectNode]
    whole.foreach(all => json.replace("whole", Json.fromSchema(all)))
    json
  }

  private final class Lane(cursor: JsonNode) {
    private var started: Option[Future[Array[Byte]]] = None

    def start(): Future[Array[Byte]] = {
      started = started.orElse(Some(request()))
      started.get
    }

    def cancel(): Unit = started.foreach(_.cancel(true))

    private def request() = service.start(
      "page",
      Seq(
        "schema" -> columns,
        "pruned" -> scan.pruned,
        "filters" -> scan.filters,
        "cursor" -> cursor,
        "bulk" -> isBulk,
        // Where most items go back to the service, it may as well parse them first.
        "unparsed" -> (charactersReturned <= bytesFetched / 2)
      )
    )
  }
}

private object Pages {
  private val GlanceRows = 1000
}
