package cosmosgestures.internals

import java.lang.reflect.{InvocationHandler, InvocationTargetException, Method, Proxy}
import java.nio.file.Paths

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.catalog.{ExternalCatalog, InMemoryCatalog, SessionCatalog}

import cosmosgestures.Notices
import cosmosgestures.catalog.CatalogFile

/** Spark's in-memory catalog, kept in step with a file that every session of the workspace shares.
  *
  * Each call first takes in what other sessions have saved, and a change is saved before the call
  * returns. The rules of a catalog all stay Spark's.
  */
private final class WorkspaceCatalog(spark: SparkSession, file: CatalogFile)
    extends InvocationHandler {

  private val defaultDatabase =
    Internals.externalCatalog(spark).getDatabase(SessionCatalog.DEFAULT_DATABASE)
  private var text: Option[String] = None
  private var catalog: Option[ExternalCatalog] = None

  override def invoke(proxy: Any, method: Method, arguments: Array[AnyRef]): AnyRef = synchronized {
    def call(): AnyRef =
      try method.invoke(current(), Option(arguments).getOrElse(Array.empty[AnyRef]): _*)
      catch { case wrapper: InvocationTargetException => throw wrapper.getCause }

    if (!method.getName.matches("(create|drop|alter|rename|load).*")) call()
    else
      file.whileLocked {
        try {
          val notice = TableProperties.notice(current(), method.getName, arguments)
          val result = call()
          catalog.foreach(changed => file.write(CatalogDefinitions.of(changed)))
          notice.foreach(Notices.warn)
          result
        } finally catalog = None // Whatever happened, the file has the truth.
      }
  }

  private def current(): ExternalCatalog = {
    val latest = file.read()
    catalog.filter(_ => latest == text).getOrElse {
      val loaded =
        new InMemoryCatalog(spark.sparkContext.getConf, spark.sparkContext.hadoopConfiguration)
      latest.map(file.parse).foreach(CatalogDefinitions.restore(loaded, _))
      loaded.createDatabase(defaultDatabase, ignoreIfExists = true)
      // Spark remembers a table's options by name, and another session may have changed them.
      if (latest != text) Internals.forgetTables(spark)
      text = latest
      catalog = Some(loaded)
      loaded
    }
  }
}

object WorkspaceCatalog {

  /** Make a new session keep its databases, tables, views and functions in the file at `path`. */
  def install(spark: SparkSession, path: String): Unit = {
    val catalog = Proxy.newProxyInstance(
      getClass.getClassLoader,
      Array(classOf[ExternalCatalog]),
      new WorkspaceCatalog(spark, new CatalogFile(Paths.get(path)))
    )
    Internals.replaceExternalCatalog(spark, catalog)
  }
}
