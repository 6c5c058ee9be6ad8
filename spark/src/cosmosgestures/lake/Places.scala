package cosmosgestures.lake

import java.io.File
import java.net.URI
import java.nio.file.{Files, Path, Paths}

import org.apache.hadoop.conf.Configuration

import cosmosgestures.CosmosException

/** Says where on this machine the paths of one file system lead. */
private sealed abstract class Places(conf: Configuration) {
  val workspace: Path = Paths.get(conf.get("cosmosGestures.workspace"))

  /** Where the file is, or else where it would be. */
  def find(path: String): Path

  /** Where to make a file that is missing. A later place is for when an earlier one refuses. */
  def forNew(path: String): Seq[Path]

  /** Where the user should put a file that is missing, unless its path says so itself. */
  def advised(path: String): Option[Path]
}

private object Places {
  def apply(uri: URI, conf: Configuration): Places =
    if (uri.getScheme == "file") new MachinePlaces(conf) else new LakePlaces(uri, conf)

  /** `..` stops at the root, as it does on any file system. */
  def absolute(path: String): Path = new File(path).toPath.toAbsolutePath.normalize

  def under(folder: Path, path: Path): Path = folder.resolve(path.getRoot.relativize(path))
}

/** `abfss://FS@ACCOUNT/PATH` is `workspace/FS/PATH`, and `dbfs:/PATH` is `workspace/PATH`. */
private final class LakePlaces(uri: URI, conf: Configuration) extends Places(conf) {
  private val Container = """([^@/\\:.][^@/\\:]*)@.*""".r

  private val root = (uri.getScheme, Option(uri.getAuthority)) match {
    case ("dbfs", None)             => workspace
    case ("dbfs", _)                => throw malformed("dbfs:/PATH")
    case (_, Some(Container(name))) => workspace.resolve(name)
    case (scheme, _)                => throw malformed(s"$scheme://FILESYSTEM@ACCOUNT/PATH")
  }

  private def malformed(form: String) = new CosmosException(s"A path must be of the form $form.")

  override def find(path: String): Path = Places.under(root, Places.absolute(path))
  override def forNew(path: String): Seq[Path] = Seq(find(path))
  override def advised(path: String): Option[Path] = Some(find(path))
}

/** A path is the machine's own, and its twin in the workspace wherever that would fail. */
private final class MachinePlaces(conf: Configuration) extends Places(conf) {
  // Spark has put this before a relative path by the time that we see it.
  private val notebooks = Paths.get(conf.get("cosmosGestures.workingFolder"))
  private val fabricFiles = notebooks.resolve("Files")

  override def find(path: String): Path = {
    val own = Places.absolute(path)
    if (Files.exists(own)) own
    else Some(twin(own)).filter(it => Files.exists(it) && !leadsToCheckpoints(it)).getOrElse(own)
  }

  override def forNew(path: String): Seq[Path] = {
    val own = Places.absolute(path)
    val (missing, present) = Iterator
      .iterate(own)(_.getParent)
      .takeWhile(_ != null)
      .toList
      .span(!Files.exists(_))
    // A table stays whole: files added in the other place would hide it, or be hidden by it.
    def addsToTable(folder: Path, child: Path) =
      isTable(folder) || child.endsWith("_temporary") && entries(folder).exists(_.isFile)
    val joinsTwin = missing.drop(1).zip(missing).exists { case (folder, child) =>
      addsToTable(twin(folder), child)
    }
    def joinsOwn = present.headOption.exists { folder =>
      missing.lastOption.forall(child => child.endsWith("_temporary") || isInTable(folder))
    }
    if (joinsTwin || missing.contains(fabricFiles)) Seq(twin(own))
    else if (joinsOwn) Seq(own)
    else Seq(own, twin(own)).distinct
  }

  override def advised(path: String): Option[Path] = {
    val own = Places.absolute(path)
    val isRelative = own.startsWith(notebooks) && notebooks.getParent != null
    Some(twin(own)).filter(_ != own && (!isRelative || own.startsWith(fabricFiles)))
  }

  private def twin(own: Path): Path =
    if (own.startsWith(fabricFiles)) workspace.resolve(notebooks.relativize(own))
    else if (own.startsWith(workspace)) own
    else Places.under(workspace, own)

  private def isTable(folder: Path): Boolean =
    Seq("_SUCCESS", "_temporary", "_delta_log", "_spark_metadata")
      .exists(name => Files.exists(folder.resolve(name)))

  private def isInTable(folder: Path): Boolean = {
    val isPart = Option(folder.getFileName).exists(_.toString.matches("_.*|.+=.*"))
    isTable(folder) || isPart && isInTable(folder.getParent)
  }

  /** The checkpoint `/out/state` is in the workspace, which must not make `/out` seem to exist. */
  private def leadsToCheckpoints(folder: Path): Boolean = {
    val inside = entries(folder)
    inside.nonEmpty && inside.forall { entry =>
      Seq("offsets", "commits").forall(new File(entry, _).isDirectory) ||
      leadsToCheckpoints(entry.toPath)
    }
  }

  private def entries(folder: Path): Seq[File] = Option(folder.toFile.listFiles).toSeq.flatten
}
