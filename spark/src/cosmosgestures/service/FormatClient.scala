package cosmosgestures.service

import java.util.concurrent.{ExecutionException, Executors, Future}

import com.fasterxml.jackson.databind.JsonNode
import com.google.common.util.concurrent.ThreadFactoryBuilder
import org.apache.spark.sql.SparkSession

import cosmosgestures.internals.Internals

/** Calls the service for one read or write, with its format and options.
  *
  * It is not a case class, because Spark prints those in plans and the options can hold a key.
  */
final class FormatClient private (
    client: ServiceClient,
    fixed: Map[String, Any],
    options: Map[String, String],
    warnings: Warnings
) extends Serializable {
  private val common = fixed + ("options" -> options)

  def withOptions(more: Map[String, String]): FormatClient =
    new FormatClient(client, fixed, options ++ more, warnings)

  def call(route: String, fields: (String, Any)*): JsonNode =
    noted(client.call(route, common ++ fields))

  /** Start a call in the background. Its reply must go through `noted`, on the task's thread.
    *
    * @param repeatable
    *   whether the request may be sent again when its reply was lost
    */
  def start(
      route: String,
      fields: Seq[(String, Any)],
      repeatable: Boolean = true
  ): Future[Array[Byte]] =
    FormatClient.background.submit(() => client.fetch(route, common ++ fields, repeatable))

  def await(started: Future[Array[Byte]]): Array[Byte] =
    try started.get()
    catch { case failed: ExecutionException => throw failed.getCause }

  def noted(reply: JsonNode): JsonNode = {
    warnings.addFrom(reply)
    reply
  }
}

object FormatClient {
  private val Prefix = "spark.cosmos."

  private lazy val background = Executors.newCachedThreadPool(
    new ThreadFactoryBuilder().setDaemon(true).setNameFormat("cosmos-gestures-%d").build()
  )

  def apply(
      spark: SparkSession,
      format: String,
      parameters: Map[String, String],
      streaming: Boolean = false
  ): FormatClient = {
    val options = Internals.asWritten(parameters).filter(_._2 != null).toList.toMap
    create(spark, Map("format" -> format, "streaming" -> streaming), options, Map.empty)
  }

  /** A catalog's settings serve its reads and its writes, so they are passed as Spark's own are:
    * each applies only where it has an effect.
    */
  def inCatalog(
      spark: SparkSession,
      settings: Map[String, String],
      database: Option[String],
      options: Map[String, String]
  ): FormatClient = {
    val (defaults, others) = settings.partition(_._1.startsWith(Prefix))
    val fields = Map[String, Any]("format" -> "cosmos.oltp", "streaming" -> false)
    create(spark, fields ++ database.map("database" -> _), others ++ options, defaults)
  }

  private def create(
      spark: SparkSession,
      fields: Map[String, Any],
      options: Map[String, String],
      defaults: Map[String, String]
  ) = {
    val sparkConf = spark.sparkContext.getConf.getAll.filter(_._1.startsWith(Prefix)).toMap
    val fixed = fields ++ Map(
      "application" -> spark.sparkContext.applicationId,
      "sparkConf" -> (sparkConf ++ defaults)
    )
    val warnings = new Warnings
    spark.sparkContext.register(warnings)
    new FormatClient(ServiceClient(spark), fixed, options, warnings)
  }
}
