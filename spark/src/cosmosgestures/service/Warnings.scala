package cosmosgestures.service

import scala.collection.mutable

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.TaskContext
import org.apache.spark.util.AccumulatorV2

import cosmosgestures.Notices

/** Tells the user once about each topic. It is an accumulator so that tasks can warn too. */
final class Warnings extends AccumulatorV2[(String, String), Map[String, String]] {
  private val byTopic = mutable.Map.empty[String, String]

  override def add(warning: (String, String)): Unit = synchronized {
    val (topic, message) = warning
    if (!byTopic.contains(topic)) {
      byTopic(topic) = message
      if (TaskContext.get() == null) Notices.warn(message)
    }
  }

  def addFrom(reply: JsonNode): Unit =
    for (warning <- Json.elements(reply.path("warnings"))) {
      add(warning.path("topic").asText -> warning.path("message").asText)
    }

  override def merge(other: AccumulatorV2[(String, String), Map[String, String]]): Unit =
    other.value.foreach(add)

  override def value: Map[String, String] = synchronized(byTopic.toMap)

  override def isZero: Boolean = value.isEmpty

  override def reset(): Unit = synchronized(byTopic.clear())

  override def copy(): Warnings = {
    val twin = new Warnings
    twin.byTopic ++= value
    twin
  }
}
