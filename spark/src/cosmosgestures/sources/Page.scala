package cosmosgestures.sources

import java.nio.charset.StandardCharsets.UTF_8

import scala.collection.mutable

import com.fasterxml.jackson.core.{JacksonException, JsonToken}
import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ObjectNode
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.types.StructType

import cosmosgestures.service.{Json, PlainItems, Rows}

/** A reply of the service. It has rows, or the account's own page follows it on a new line. */
private final class Page(reply: Array[Byte], schema: StructType) {
  private val parser = Json.mapper.createParser(reply)
  private var decoded = Seq.empty[InternalRow]

  /** All but the rows. */
  val facts: ObjectNode = Json.mapper.createObjectNode()

  parser.nextToken()
  Json.eachMember(parser) {
    case "rows" => decoded = Json.eachElement(parser)(Rows.decode(parser, schema))
    case name   => facts.replace(name, parser.readValueAsTree[JsonNode]())
  }

  private val end = parser.getCurrentLocation.getByteOffset.toInt

  /** @param convert has the service make the rows of a page's JSON */
  def rows(convert: String => Iterator[InternalRow]): Iterator[InternalRow] =
    try
      if (facts.has("count")) Page.emptyRows(facts.get("count").asLong)
      else if (end == reply.length) decoded.iterator
      else ofItems(convert)
    catch {
      // Jackson has limits of its own, such as on the length of a name.
      case _: JacksonException => convert(textOf(end, reply.length))
    } finally parser.close()

  private def ofItems(convert: String => Iterator[InternalRow]): Iterator[InternalRow] = {
    val skippable = Option(facts.get("skippable")).map(Json.elements(_).map(_.asText).toSet)
    val plain = new PlainItems(parser, schema, skippable)
    val others = mutable.Buffer.empty[String]

    def item(): Option[InternalRow] = {
      val start = parser.getTokenLocation.getByteOffset.toInt
      val row = plain.read()
      if (row.isEmpty) {
        parser.finishToken()
        others += textOf(start, parser.getCurrentLocation.getByteOffset.toInt)
      }
      row
    }

    var taken = Option.empty[Seq[Option[InternalRow]]]
    if (parser.nextToken() == JsonToken.START_OBJECT) Json.eachMember(parser) { name =>
      if (name == "Documents" && parser.isExpectedStartArrayToken) {
        taken = Some(Json.eachElement(parser)(item()))
      } else parser.skipChildren()
    }
    taken.fold(convert(textOf(end, reply.length))) { rows =>
      val converted =
        if (others.isEmpty) Iterator.empty
        else convert(others.mkString("{\"Documents\":[", ",", "]}"))
      rows.iterator.map(_.getOrElse(converted.next()))
    }
  }

  private def textOf(start: Int, until: Int) = new String(reply, start, until - start, UTF_8)
}

private object Page {
  def emptyRows(total: Long): Iterator[InternalRow] = new Iterator[InternalRow] {
    private var left = total

    override def hasNext: Boolean = left > 0

    override def next(): InternalRow = {
      left -= 1
      InternalRow.empty
    }
  }
}
