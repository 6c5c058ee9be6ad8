package cosmosgestures.service

import scala.collection.JavaConverters._

import com.fasterxml.jackson.core.{JsonFactoryBuilder, JsonParser, JsonToken, StreamReadFeature}
import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}
import com.fasterxml.jackson.module.scala.DefaultScalaModule
import org.apache.spark.sql.types.{DataType, StructType}

/** JSON for talking to the service. Scala's maps, sequences and options are written as they are. */
object Json {
  val mapper: ObjectMapper = new ObjectMapper(
    new JsonFactoryBuilder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build()
  ).registerModule(DefaultScalaModule)

  def parse(text: String): JsonNode = mapper.readTree(text)

  def elements(array: JsonNode): Seq[JsonNode] = array.elements.asScala.toVector

  def texts(members: JsonNode): Map[String, String] =
    members.fields.asScala.map(member => member.getKey -> member.getValue.asText).toMap

  /** Evaluate `read` at the start of each element of the array that the parser is at. */
  def eachElement[T](parser: JsonParser)(read: => T): Seq[T] = {
    val values = Vector.newBuilder[T]
    while (parser.nextToken() != JsonToken.END_ARRAY) values += read
    values.result()
  }

  /** Call `read` at the start of each value of the object that the parser is at. */
  def eachMember(parser: JsonParser)(read: String => Unit): Unit =
    for (name <- Iterator.continually(parser.nextFieldName()).takeWhile(_ != null)) {
      parser.nextToken()
      read(name)
    }

  /** A parser at the start of the value. */
  def parserAt(json: JsonNode): JsonParser = {
    val parser = json.traverse()
    parser.nextToken()
    parser
  }

  def fromSchema(schema: StructType): JsonNode = parse(schema.json)

  def toSchema(json: JsonNode): StructType =
    DataType.fromJson(json.toString).asInstanceOf[StructType]
}
