package cosmosgestures.kernel

import com.fasterxml.jackson.annotation.JsonInclude
import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.module.scala.DefaultScalaModule

/** Values go to Python as one JSON text, since Py4J would make a round trip for each field. */
private[cosmosgestures] object Replies {
  private val mapper = new ObjectMapper()
    .registerModule(DefaultScalaModule)
    .setSerializationInclusion(JsonInclude.Include.NON_ABSENT)

  def json(value: Any): String = mapper.writeValueAsString(value)
}
