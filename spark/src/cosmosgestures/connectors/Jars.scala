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

import cosmosgestures.{CosmosException, Notices}
import cosmosgestures.internals.Internals

/** Adds connectors to a Spark that is running, so that its variables and views stay. */
object Jars {

  /** Spark's own name for a stand-in for Maven Central. */
  private val MirrorVariable = "DEFAULT_ARTIFACT_REPOSITORY"
  @volatile private var urls = Vector.empty[URL]

  /** What has been added so far, oldest first. */
  def added: Seq[URL] = urls

  /** Unless Spark has the class `probe`, add the jars with these Maven coordinates. */
  def ensure(spark: SparkSession, probe: String, coordinates: => Seq[String]): Unit = synchronized {
    if (loaderOf(probe).isEmpty) coordinates.map(cached(spark, _)).foreach(add(spark, _))
  }

  /** Add a jar that lies beside this one, and tell whether the class `probe` can see it. */
  def addOurs(spark: SparkSession, probe: String, name: String): Boolean = synchronized {
    val own = Paths.get(getClass.getProtectionDomain.getCodeSource.getLocation.toURI)
    val jar = own.resolveSibling(name)
    val isVisible = loaderOf(probe).contains(Internals.driverLoader)
    if (isVisible && !urls.contains(jar.toUri.toURL)) add(spark, jar)
    isVisible
  }

  private def loaderOf(className: String): Option[ClassLoader] =
    Try(Thread.currentThread.getContextClassLoader.loadClass(className).getClassLoader).toOption

  private def add(spark: SparkSession, jar: Path): Unit = {
    Internals.driverLoader.addURL(jar.toUri.toURL)
    // Not a local: URI, which executors cannot read if the path has a space.
    spark.sparkContext.addJar(jar.toUri.toString)
    urls :+= jar.toUri.toURL
  }

  private def cached(spark: SparkSession, coordinates: String): Path = {
    val folder = Paths.get(spark.conf.get("spark.cosmosGestures.workspace"), "jars")
    val Array(group, name, version) = coordinates.split(':')
    val jar = folder.resolve(s"$name-$version.jar")
    if (!Files.exists(jar)) {
      val mirror = sys.env.get(MirrorVariable).filter(_.nonEmpty)
      // A mirror's address can hold a password.
      val source = mirror.fold("Maven Central")(_ => s"the repository in $MirrorVariable")
      Notices.warn(s"$coordinates is fetched from $source this once, and kept in $folder.")
      // Moved into place whole, because another kernel may be fetching it too.
      val scratch = Files.createTempDirectory(Files.createDirectories(folder), ".fetching")
      try {
        val module = ModuleRevisionId.newInstance(group, name, version)
        val file = download(module, mirror, scratch).getOrElse(
          throw new CosmosException(
            s"$coordinates could not be fetched from $source. Check the network and Java's " +
              s"proxy settings, or get the jar another way and save it as $jar"
          )
        )
        Files.move(file, jar, StandardCopyOption.ATOMIC_MOVE)
      } finally FileUtils.deleteQuietly(scratch.toFile)
    }
    jar
  }

  /** Ivy verifies the checksum. Spark's own resolvers would try other repositories too. */
  private def download(
      module: ModuleRevisionId,
      mirror: Option[String],
      cache: Path
  ): Option[Path] = {
    Message.setDefaultLogger(new DefaultMessageLogger(Message.MSG_ERR))
    val central = new IBiblioResolver
    central.setName("central")
    central.setM2compatible(true)
    mirror.foreach(central.setRoot)
    val settings = new IvySettings
    settings.setDefaultCache(cache.toFile)
    settings.addResolver(central)
    val artifact = new DefaultArtifact(module, null, module.getName, "jar", "jar")
    val report =
      central.download(Array[Artifact](artifact), new DownloadOptions).getArtifactReport(artifact)
    Option(report.getLocalFile).map(_.toPath)
  }
}
