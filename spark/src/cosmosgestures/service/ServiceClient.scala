package cosmosgestures.service

import java.io.IOException
import java.net.{ConnectException, URI}
import java.net.http.{HttpClient, HttpRequest, HttpResponse}
import java.nio.file.{Files, NoSuchFileException, Paths}
import javax.net.ssl.SSLContext

import scala.annotation.tailrec
import scala.concurrent.duration._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.SparkSession

import cosmosgestures.CosmosException

/** Calls the service of a home folder, from the driver or an executor.
  *
  * It reads the address for each call, so no token travels with a task, and a job outlives the
  * service being started again.
  */
final class ServiceClient(home: String) extends Serializable {
  import ServiceClient._

  def call(route: String, request: Map[String, Any]): JsonNode =
    Json.mapper.readTree(fetch(route, request, repeatable = true))

  /** Like `call`, but leaves the reply unparsed. */
  def fetch(route: String, request: Map[String, Any], repeatable: Boolean): Array[Byte] = {
    val body = Json.mapper.writeValueAsBytes(request)
    val deadline = RestartPatience.fromNow

    @tailrec def attempt(): HttpResponse[Array[Byte]] = {
      val response =
        try Some(send(route, body)).filter(_.statusCode != StaleToken)
        catch {
          case _: ConnectException | _: NoSuchFileException => None
          case _: IOException if repeatable                 => None
          case _: IOException                               => throw new CosmosException(LostReply)
        }
      response match {
        case Some(answered)               => answered
        case None if deadline.isOverdue() => throw new CosmosException(unreachable(home))
        case None =>
          Thread.sleep(200)
          attempt()
      }
    }

    val response = attempt()
    if (response.statusCode == 200) response.body
    else throw new CosmosException(Json.mapper.readTree(response.body).path("message").asText)
  }

  private def send(route: String, body: Array[Byte]): HttpResponse[Array[Byte]] = {
    val address = Json.mapper.readTree(Files.readAllBytes(Paths.get(home, "service.json")))
    val request = HttpRequest
      .newBuilder(URI.create(s"${address.path("url").asText}/v1/spark/$route"))
      .header("Authorization", s"Bearer ${address.path("token").asText}")
      .POST(HttpRequest.BodyPublishers.ofByteArray(body))
    http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray())
  }
}

object ServiceClient {
  private val RestartPatience = 60.seconds
  private val StaleToken = 401
  private val LostReply =
    "The service ended during a write that is not safe to repeat. Some rows may have been applied."

  private def unreachable(home: String) =
    s"The Cosmos Gestures service of $home does not answer. Executors must run on the machine " +
      "that has this folder, as the user who owns it."

  private lazy val http = {
    // With the usual 16 KB, taking in a page costs a third as much as parsing it.
    sys.props.getOrElseUpdate("jdk.httpclient.bufsize", (256 << 10).toString)
    // The service has no TLS, and Java's own context would load every certificate.
    val noTrust = SSLContext.getInstance("TLS")
    noTrust.init(Array.empty, Array.empty, null)
    HttpClient
      .newBuilder()
      .version(HttpClient.Version.HTTP_1_1)
      .proxy(HttpClient.Builder.NO_PROXY)
      .sslContext(noTrust)
      .build()
  }

  def apply(spark: SparkSession): ServiceClient =
    new ServiceClient(spark.conf.get("spark.cosmosGestures.home"))
}
