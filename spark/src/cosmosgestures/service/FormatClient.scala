package cosmosgestures.service

import java.util.concurrent.{Executors, Future}

import com.fasterxml.jackson.databind.JsonNode
import com.google.common.util.concurrent.ThreadFactoryBuilder
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap

/** Calls the service for one read or write, with its format and options.
  *
  * It is not a case class, because Spark prints those in plans and the options can hold a key.
  */
final class FormatClient private (
    client: ServiceClient,
    common: Map[String, Any],
    warnings: Warnings
) extends Serializable {

  def call(route: String, fields: (String, Any)*): JsonNode = send(route, fields, repeatable = true)

  def send(route: String, fields: Seq[(String, Any)], repeatable: Boolean): JsonNode = {
    noted(client.call(route, common ++ fields, repeatable))
  }

  /** Start a call in the background. Its reply must go through `noted`, on the task's thread. */
  def start(route: String, fields: (String, Any)*): Future[Array[Byte]] =
    FormatClient.background.submit(() => client.fetch(route, common ++ fields, repeatable = true))

  def noted(reply: JsonNode): JsonNode = {
    warnings.addFrom(reply)
    reply
  }
}

object FormatClient {
  private lazy val background = Executors.newCachedThreadPool(
    new ThreadFactoryBuilder().setDaemon(true).setNameFormat("cosmos-gestures-%d").build()
  )

  def apply(
      spark: SparkSession,
      format: String,
      parameters: Map[String, String],
      streaming: Boolean = false
  ): FormatClient = {
    val asWritten = parameters match {
      case lenient: CaseInsensitiveMap[String @unchecked] => lenient.originalMap
      case plain                                          => plain
    }
    val common = Map[String, Any](
      "format" -> format,
      "streaming" -> streaming,
      "application" -> spark.sparkContext.applicationId,
      "options" -> asWritten.filter { case (_, value) => value != null }.toList.toMap,
      "sparkConf" -> spark.sparkContext.getConf.getAll
        .filter(_._1.startsWith("spark.cosmos."))
        .toMap
    )
    val warnings = new Warnings
    spark.sparkContext.register(warnings)
    new FormatClient(ServiceClient(spark), common, warnings)
  }
}
