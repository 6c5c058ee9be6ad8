package cosmosgestures.service

import java.nio.charset.StandardCharsets.UTF_8
import java.util.{HashMap => JavaMap}

import scala.collection.mutable

import com.fasterxml.jackson.core.JsonParser.NumberType
import com.fasterxml.jackson.core.JsonToken._
import com.fasterxml.jackson.core.{JsonParser, JsonToken}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, GenericArrayData}
import org.apache.spark.sql.types._
import org.apache.spark.unsafe.types.UTF8String

/** Makes rows of the items whose values all have exactly their columns' JSON types. Any other
  * needs a rule or a warning, which only the service has.
  *
  * @param skippable
  *   the only properties that may lack a column, unless any may
  */
final class PlainItems(parser: JsonParser, schema: StructType, skippable: Option[Set[String]]) {
  private var isPlain = true
  private val item = new StructReader(schema, skippable)

  /** The row of the item at whose start the parser is. The parser ends at its last token. */
  def read(): Option[InternalRow] = {
    isPlain = true
    val row = item.present(parser.currentToken)
    if (isPlain) Some(row.asInstanceOf[InternalRow]) else None
  }

  private def refuse(): Any = {
    isPlain = false
    parser.skipChildren()
    null
  }

  private abstract class Reader {
    def present(token: JsonToken): Any

    final def value(token: JsonToken): Any = if (token eq VALUE_NULL) null else present(token)
  }

  private def readerOf(dataType: DataType): Reader = dataType match {
    case _: StringType         => token => if (token eq VALUE_STRING) text() else refuse()
    case BooleanType           => token => if (token.isBoolean) token eq VALUE_TRUE else refuse()
    case DoubleType            => token => if (token.isNumeric) number() else refuse()
    case LongType              => integer(_, Long.MaxValue)(identity)
    case IntegerType           => integer(_, Int.MaxValue.toLong)(_.toInt)
    case ShortType             => integer(_, Short.MaxValue.toLong)(_.toShort)
    case ByteType              => integer(_, Byte.MaxValue.toLong)(_.toByte)
    case struct: StructType    => new StructReader(struct, skippable.map(_ => Set.empty))
    case ArrayType(element, _) => new ArrayReader(readerOf(element))
    case _: MapType            => token => if (token eq START_OBJECT) emptyMap() else refuse()
    case _                     => _ => refuse()
  }

  private def text(): Any = {
    val (chars, start) = (parser.getTextCharacters, parser.getTextOffset)
    val ascii = new Array[Byte](parser.getTextLength)
    var at = 0
    while (at < ascii.length && chars(start + at) < 128) {
      ascii(at) = chars(start + at).toByte
      at += 1
    }
    if (at == ascii.length) UTF8String.fromBytes(ascii)
    else {
      // Half of a surrogate pair does not come back.
      val bytes = parser.getText.getBytes(UTF_8)
      if (new String(bytes, UTF_8) == parser.getText) UTF8String.fromBytes(bytes) else refuse()
    }
  }

  private def number(): Any = {
    // Adding zero turns -0 into 0, as the service's JSON does.
    val value = parser.getDoubleValue + 0.0
    if (value.isInfinite) refuse() else value
  }

  private def integer(token: JsonToken, most: Long)(narrow: Long => Any): Any =
    if ((token ne VALUE_NUMBER_INT) || (parser.getNumberType eq NumberType.BIG_INTEGER)) refuse()
    else {
      val value = parser.getLongValue
      if (value >= -most - 1 && value <= most) narrow(value) else refuse()
    }

  /** The service orders the keys of any other. */
  private def emptyMap(): Any = {
    while (parser.nextToken() ne END_OBJECT) refuse()
    val none = new GenericArrayData(Array.empty[Any])
    new ArrayBasedMapData(none, none)
  }

  private final class ArrayReader(element: Reader) extends Reader {
    override def present(token: JsonToken): Any =
      if (token ne START_ARRAY) refuse()
      else {
        val values = mutable.ArrayBuffer.empty[Any]
        while (parser.nextToken() ne END_ARRAY) values += element.value(parser.currentToken)
        new GenericArrayData(values.toArray)
      }
  }

  private final class StructReader(struct: StructType, skips: Option[Set[String]]) extends Reader {
    private val readers = struct.fields.map(field => readerOf(field.dataType))
    private val places = new JavaMap[String, Integer]
    for ((field, at) <- struct.fields.zipWithIndex) places.put(PlainItems.propertyOf(field), at)

    override def present(token: JsonToken): Any =
      if (token ne START_OBJECT) refuse()
      else {
        val values = new Array[Any](readers.length)
        var name = parser.nextFieldName()
        while (name != null) {
          val at = places.get(name)
          val first = parser.nextToken()
          if (at != null) values(at) = readers(at).value(first)
          else if (skips.isEmpty || skips.get.contains(name)) parser.skipChildren()
          else refuse()
          name = parser.nextFieldName()
        }
        new GenericInternalRow(values)
      }
  }
}

private object PlainItems {
  private val PropertyKey = "cosmos.property"

  def propertyOf(field: StructField): String =
    if (field.metadata.contains(PropertyKey)) field.metadata.getString(PropertyKey) else field.name
}
