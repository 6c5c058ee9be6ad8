package cosmosgestures.service

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{GenericInternalRow, SpecializedGetters}
import org.apache.spark.sql.catalyst.util.{ArrayBasedMapData, ArrayData, GenericArrayData, MapData}
import org.apache.spark.sql.types._
import org.apache.spark.unsafe.types.UTF8String

/** Rows as they travel: a struct is a list of its fields, a map a list of keys and one of values,
  * a decimal is text, and a time is Spark's own count of days or microseconds.
  */
object Rows {
  def decode(json: JsonNode, schema: StructType): InternalRow = {
    val values =
      Array.tabulate[Any](schema.length)(at => fromJson(json.get(at), schema(at).dataType))
    new GenericInternalRow(values)
  }

  def encode(row: InternalRow, schema: StructType): Array[Any] =
    Array.tabulate[Any](schema.length)(at => toJson(row, at, schema(at).dataType))

  private def fromJson(json: JsonNode, dataType: DataType): Any = dataType match {
    case _ if json.isNull                            => null
    case StringType                                  => UTF8String.fromString(json.textValue)
    case LongType | TimestampType | TimestampNTZType => json.longValue
    case DoubleType                                  => json.asDouble
    case BooleanType                                 => json.booleanValue
    case IntegerType | DateType                      => json.intValue
    case ShortType                                   => json.shortValue
    case ByteType                                    => json.intValue.toByte
    case FloatType                                   => json.asDouble.toFloat
    case BinaryType                                  => json.binaryValue
    case struct: StructType                          => decode(json, struct)
    case ArrayType(element, _)                       => decodeArray(json, element)
    case MapType(key, value, _) =>
      new ArrayBasedMapData(decodeArray(json.get(0), key), decodeArray(json.get(1), value))
    case decimal: DecimalType =>
      Some(Decimal(json.textValue))
        .filter(_.changePrecision(decimal.precision, decimal.scale))
        .orNull
    case custom: UserDefinedType[_] => fromJson(json, custom.sqlType)
  }

  private def decodeArray(json: JsonNode, element: DataType): ArrayData =
    new GenericArrayData(Array.tabulate[Any](json.size)(at => fromJson(json.get(at), element)))

  private def toJson(parent: SpecializedGetters, at: Int, dataType: DataType): Any =
    if (parent.isNullAt(at)) null
    else
      (parent.get(at, dataType), dataType) match {
        case (text: UTF8String, _)                     => text.toString
        case (decimal: Decimal, _)                     => decimal.toJavaBigDecimal.toPlainString
        case (row: InternalRow, struct: StructType)    => encode(row, struct)
        case (array: ArrayData, ArrayType(element, _)) => encodeArray(array, element)
        case (map: MapData, MapType(key, value, _)) =>
          Array(encodeArray(map.keyArray, key), encodeArray(map.valueArray, value))
        case (_, custom: UserDefinedType[_]) => toJson(parent, at, custom.sqlType)
        case (plain, _)                      => plain
      }

  private def encodeArray(array: ArrayData, element: DataType): Array[Any] =
    Array.tabulate[Any](array.numElements)(toJson(array, _, element))
}
