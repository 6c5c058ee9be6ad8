package cosmosgestures.sources

import java.util.{Map => JavaMap}

import scala.collection.JavaConverters._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.analysis.{NoSuchNamespaceException, NoSuchTableException}
import org.apache.spark.sql.connector.catalog._
import org.apache.spark.sql.connector.expressions.Transform
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.util.CaseInsensitiveStringMap

import cosmosgestures.CosmosException
import cosmosgestures.service.{FormatClient, Json}

/** An account in Spark SQL: its databases are namespaces, and its containers tables. */
class AccountCatalog extends TableCatalog with SupportsNamespaces {
  private var catalogName = ""
  private lazy val spark = SparkSession.active

  override def initialize(name: String, options: CaseInsensitiveStringMap): Unit =
    catalogName = name

  override def name(): String = catalogName

  override def listNamespaces(): Array[Array[String]] =
    names(service(None).call("catalog/list")).map(Array(_))

  override def listNamespaces(namespace: Array[String]): Array[Array[String]] =
    if (namespace.isEmpty) listNamespaces()
    else if (namespaceExists(namespace)) Array.empty
    else throw new NoSuchNamespaceException(namespace)

  override def namespaceExists(namespace: Array[String]): Boolean =
    namespace.length == 1 && ask("exists", namespace).get("exists").asBoolean

  override def loadNamespaceMetadata(namespace: Array[String]): JavaMap[String, String] =
    if (namespaceExists(namespace)) Json.texts(ask("describe", namespace).get("properties")).asJava
    else throw new NoSuchNamespaceException(namespace)

  override def createNamespace(namespace: Array[String], metadata: JavaMap[String, String]): Unit =
    ask("create", namespace, "properties" -> metadata)

  override def alterNamespace(namespace: Array[String], changes: NamespaceChange*): Unit = {
    val set = changes.collect { case one: NamespaceChange.SetProperty => one.property -> one.value }
    ask("alter", namespace, "changes" -> Some(set.toMap).filter(_ => set.size == changes.size))
  }

  override def dropNamespace(namespace: Array[String], cascade: Boolean): Boolean = {
    val kept = viewsIn(namespace)
    ask("drop", namespace, "cascade" -> cascade, "views" -> kept.length)
    kept.foreach(view => views.foreach(_.delete(Identifier.of(namespace, view))))
    true
  }

  override def listTables(namespace: Array[String]): Array[Identifier] =
    (names(ask("list", namespace)) ++ viewsIn(namespace)).distinct.map(Identifier.of(namespace, _))

  override def tableExists(table: Identifier): Boolean = find(table).nonEmpty

  override def loadTable(table: Identifier): Table =
    // A run in the sandbox makes a container that a statement cannot do without.
    find(table)
      .orElse(find(table, isNeeded = true))
      .getOrElse(throw new NoSuchTableException(table))

  override def createTable(
      table: Identifier,
      schema: StructType,
      partitions: Array[Transform],
      properties: JavaMap[String, String]
  ): Table = {
    for (view <- Option(ask("create", table, "properties" -> properties).get("view"))) {
      views.foreach(_.save(table, view, schema))
    }
    loadTable(table)
  }

  override def alterTable(table: Identifier, changes: TableChange*): Table = {
    find(table).foreach(_.refuseIfView())
    val set = changes.collect { case one: TableChange.SetProperty => one.property -> one.value }
    ask("alter", table, "changes" -> Some(set.toMap).filter(_ => set.size == changes.size))
    loadTable(table)
  }

  override def dropTable(table: Identifier): Boolean = find(table).exists { found =>
    if (found.isView) views.foreach(_.delete(table)) else ask("drop", table)
    true
  }

  override def purgeTable(table: Identifier): Boolean = dropTable(table)

  override def renameTable(from: Identifier, to: Identifier): Unit =
    throw new CosmosException("A container or view of Cosmos DB cannot be renamed.")

  private def find(table: Identifier, isNeeded: Boolean = false): Option[ContainerTable] = {
    val fullName = (catalogName +: table.namespace :+ table.name).mkString(".")
    if (table.namespace.length != 1) None
    else if (ask("exists", table, "isNeeded" -> isNeeded).get("exists").asBoolean) {
      val client = service(table.namespace.headOption, Map("spark.cosmos.container" -> table.name))
      val properties = () => Json.texts(ask("describe", table).get("properties"))
      Some(new ContainerTable(spark, fullName, client, None, properties, isView = false))
    } else
      views.flatMap(_.load(table)).map { view =>
        val client = service(Some(view.database), view.options)
        new ContainerTable(spark, fullName, client, view.schema, () => view.options, isView = true)
      }
  }

  /** Read for each statement, so that a wrong key can be put right without starting Spark again. */
  private def settings: Map[String, String] = {
    val prefix = s"spark.sql.catalog.$catalogName."
    for ((key, value) <- spark.conf.getAll if key.startsWith(prefix))
      yield key.stripPrefix(prefix) -> value
  }

  private def views: Option[ViewFolder] = settings.collectFirst {
    case (key, folder) if key.equalsIgnoreCase("spark.cosmos.views.repositoryPath") =>
      new ViewFolder(new TextFolder(spark, folder))
  }

  private def viewsIn(namespace: Array[String]) =
    views.toSeq.flatMap(_.list(databaseOf(namespace)))

  private def service(database: Option[String], options: Map[String, String] = Map.empty) =
    FormatClient.inCatalog(spark, settings, database, options)

  private def ask(route: String, table: Identifier, fields: (String, Any)*): JsonNode =
    ask(route, table.namespace, fields :+ ("container" -> table.name): _*)

  private def ask(route: String, namespace: Array[String], fields: (String, Any)*): JsonNode =
    service(Some(databaseOf(namespace))).call(s"catalog/$route", fields: _*)

  private def databaseOf(namespace: Array[String]): String = namespace match {
    case Array(database) => database
    case _ =>
      throw new CosmosException(
        s"Name one database, as in $catalogName.DATABASE or $catalogName.DATABASE.CONTAINER."
      )
  }

  private def names(reply: JsonNode) = Json.elements(reply.get("names")).map(_.asText).toArray
}
