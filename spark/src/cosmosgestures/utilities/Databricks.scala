package cosmosgestures.utilities

import java.nio.charset.StandardCharsets.UTF_8

import scala.collection.JavaConverters._

/** Databricks' Scala signatures. */
object dbutils extends Group("dbutils") {
  object fs extends Group("dbutils.fs") {
    def ls(dir: String): Seq[FileInfo] = files.list(dir)
    def mkdirs(dir: String): Boolean = files.mkdirs(dir)
    def cp(from: String, to: String, recurse: Boolean = false): Boolean =
      files.copy(from, to, recurse)
    def mv(from: String, to: String, recurse: Boolean = false): Boolean =
      files.move(from, to, recurse)
    def rm(dir: String, recurse: Boolean = false): Boolean = files.remove(dir, recurse)
    def put(file: String, contents: String, overwrite: Boolean = false): Boolean =
      files.put(file, contents, overwrite)
    def head(file: String, maxBytes: Int = 65536): String = files.head(file, maxBytes)
  }

  object secrets extends Group("dbutils.secrets") {
    def get(scope: String, key: String): String = python("get", scope, key).asText
    def getBytes(scope: String, key: String): Array[Byte] = get(scope, key).getBytes(UTF_8)
  }

  object widgets extends Group("dbutils.widgets") {
    def text(name: String, defaultValue: String, label: String = ""): Unit =
      python("text", name, defaultValue, label)
    def dropdown(
        name: String,
        defaultValue: String,
        choices: Seq[String],
        label: String = ""
    ): Unit =
      python("dropdown", name, defaultValue, choices, label)
    def combobox(
        name: String,
        defaultValue: String,
        choices: Seq[String],
        label: String = ""
    ): Unit =
      python("combobox", name, defaultValue, choices, label)
    def multiselect(
        name: String,
        defaultValue: String,
        choices: Seq[String],
        label: String = ""
    ): Unit =
      python("multiselect", name, defaultValue, choices, label)
    def get(name: String): String = python("get", name).asText
    def getArgument(name: String, defaultValue: String = null): String =
      python("getArgument", name, defaultValue).asText
    def getAll(): Map[String, String] =
      python("getAll").fields.asScala.map(field => field.getKey -> field.getValue.asText).toMap
    def remove(name: String): Unit = python("remove", name)
    def removeAll(): Unit = python("removeAll")
  }

  object notebook extends Group("dbutils.notebook") {
    def run(
        path: String,
        timeoutSeconds: Int,
        arguments: collection.Map[String, String] = Map.empty
    ): String =
      python("run", path, timeoutSeconds, arguments).textValue
    def exit(value: String): Unit = leave(value)
  }
}
