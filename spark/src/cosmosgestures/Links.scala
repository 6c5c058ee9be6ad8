package cosmosgestures

import scala.collection.JavaConverters._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.SparkSession

import cosmosgestures.connectors.{Jars, Settings}
import cosmosgestures.service.{Json, ServiceClient}

/** Prepares a running Spark for linked services that have a connector of their own. */
object Links {

  /** Load the linked service's connector and configure the session for its account.
    *
    * @return
    *   options that name the account and sign in. Printing them shows none.
    */
  def connect(link: String): Map[String, String] = connectIn(SparkSession.active, link)

  def connectIn(spark: SparkSession, link: String): Map[String, String] = {
    val options = provide(spark, "connect", Map("link" -> link))
    new Map.WithDefault[String, String](options, options) {
      override def toString = s"<connected to $link>"
    }
  }

  def connectForPython(spark: SparkSession, link: String): java.util.Map[String, String] =
    connectIn(spark, link).asJava

  /** Give the session what the text of a cell asks for. */
  def prepareFor(spark: SparkSession, source: String): Unit =
    provide(spark, "provide", Map("source" -> source))

  private def provide(spark: SparkSession, route: String, request: Map[String, Any]) = {
    val line = spark.version.split('.').take(2).mkString(".")
    val reply = ServiceClient(spark).call(route, request + ("spark" -> line))
    for (connector <- Json.elements(reply.path("connectors"))) {
      def jars = Option(connector.get("lack")) match {
        case Some(lack) => throw new CosmosException(lack.asText)
        case None       => Json.elements(connector.path("jars")).map(_.asText)
      }
      val probe = connector.path("probe").asText
      Jars.ensure(spark, probe, jars)
      for {
        plugin <- Option(connector.get("plugin"))
        if Jars.addOurs(spark, probe, plugin.path("jar").asText)
        (name, value) <- toMap(plugin.path("settings")) if spark.conf.getOption(name).isEmpty
      } spark.conf.set(name, value)
      Option(connector.get("contextPrefix")).foreach(prefix => Settings.share(prefix.asText))
    }
    Settings.update(spark, toMap(reply.path("settings")))
    toMap(reply.path("options"))
  }

  private def toMap(json: JsonNode): Map[String, String] =
    json.fields.asScala.map(field => field.getKey -> field.getValue.asText).toMap
}
