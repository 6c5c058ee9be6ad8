package cosmosgestures.connectors

import java.net.URL
import java.nio.file.{Files, Path, Paths, StandardCopyOption}

import scala.util.Try

import org.apache.commons.io.FileUtils
import org.apache.ivy.core.module.descriptor.{Artifact, DefaultArtifact}
import org.apache.ivy.core.module.id.ModuleRevisionId
import org.apache.ivy.core.resolve.DownloadOptions
import org.apache.ivy.core.settings.IvySettings
import org.apache.ivy.plugins.resolver.IBiblioResolver
import org.apache.ivy.util.{DefaultMessageLogger, Message}
import org.apache.spark.sql.SparkSession
import org.apache.spark.util.MutableURLClassLoader

import cosmosgestures.{CosmosException, Notices}

/** Adds connectors to a Spark that is running, so that its variables and views stay. */
object Jars {
  @volatile private var urls = Vector.empty[URL]

  /** What has been added so far, oldest first. */
  def added: Seq[URL] = urls

  /** Unless Spark has the class `probe`, add the jars with these Maven coordinates. */
  def ensure(spark: SparkSession, probe: String, coordinates: Seq[String]): Unit = synchronized {
    val loader = Thread.currentThread.getContextClassLoader
    if (Try(loader.loadClass(probe)).isFailure) {
      val folder = Paths.get(spark.conf.get("spark.cosmosGestures.workspace"), "jars")
      // The one that spark-submit made, which every thread of the driver inherits.
      val shared = Iterator
        .iterate(loader)(_.getParent)
        .takeWhile(_ != null)
        .collect { case mutable: MutableURLClassLoader => mutable }
        .toList
        .last
      for (jar <- coordinates.map(cached(folder, _))) {
        shared.addURL(jar.toUri.toURL)
        // Not a local: URI, which executors cannot read if the path has a space.
        spark.sparkContext.addJar(jar.toUri.toString)
        urls :+= jar.toUri.toURL
      }
    }
  }

  private def cached(folder: Path, coordinates: String): Path = {
    val Array(group, name, version) = coordinates.split(':')
    val jar = folder.resolve(s"$name-$version.jar")
    if (!Files.exists(jar)) {
      Notices.warn(s"$coordinates is fetched from Maven Central this once, and kept in $folder.")
      // Moved into place whole, because another kernel may be fetching it too.
      val scratch = Files.createTempDirectory(Files.createDirectories(folder), ".fetching")
      try {
        val file = download(ModuleRevisionId.newInstance(group, name, version), scratch).getOrElse(
          throw new CosmosException(
            s"$coordinates could not be fetched from Maven Central. Check the network and Java's " +
              s"proxy settings, or get the jar another way and save it as $jar"
          )
        )
        Files.move(file, jar, StandardCopyOption.ATOMIC_MOVE)
      } finally FileUtils.deleteQuietly(scratch.toFile)
    }
    jar
  }

  /** Ivy verifies the checksum. Spark's own resolvers would try other repositories too. */
  private def download(module: ModuleRevisionId, cache: Path): Option[Path] = {
    Message.setDefaultLogger(new DefaultMessageLogger(Message.MSG_ERR))
    val central = new IBiblioResolver
    central.setName("central")
    central.setM2compatible(true)
    val settings = new IvySettings
    settings.setDefaultCache(cache.toFile)
    settings.addResolver(central)
    val artifact = new DefaultArtifact(module, null, module.getName, "jar", "jar")
    val report =
      central.download(Array[Artifact](artifact), new DownloadOptions).getArtifactReport(artifact)
    Option(report.getLocalFile).map(_.toPath)
  }
}
