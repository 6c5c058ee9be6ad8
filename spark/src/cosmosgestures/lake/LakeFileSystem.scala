package cosmosgestures.lake

import java.net.URI

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.{DelegateToFileSystem, FileStatus, LocalFileSystem, Path, PathFilter}

/** What Hadoop's `FileSystem.get` gives for `file:` and for the schemes of a data lake. */
class LakeFileSystem private (files: LakeFiles) extends LocalFileSystem(files) {
  def this() = this(new LakeFiles)

  // A lake has no `.crc` files, and a stale one would spoil a file that the user has replaced.
  setWriteChecksum(false)
  setVerifyChecksum(false)

  override def initialize(name: URI, conf: Configuration): Unit = {
    files.initialize(name, conf)
    super.initialize(name, conf)
  }

  override def getScheme: String = files.getScheme

  private[lake] def advice(path: Path): Option[String] = files.advice(path)

  override def globStatus(pattern: Path): Array[FileStatus] = globStatus(pattern, _ => true)

  /** A folder on the machine hides its twin, so a pattern that matches nothing tries there too. */
  override def globStatus(pattern: Path, filter: PathFilter): Array[FileStatus] = {
    val own = super.globStatus(pattern, filter)
    if (own == null || own.nonEmpty || getScheme != "file") own
    else {
      val workspace = new LakeFiles
      workspace.initialize(URI.create("dbfs:/"), getConf)
      Option(workspace.globStatus(withoutScheme(pattern), filter)).toArray.flatten
        .map(found => withoutScheme(found.getPath))
        .filter(exists)
        .map(getFileStatus)
    }
  }

  private def withoutScheme(path: Path) = new Path(null, null, path.toUri.getPath)
}

/** The same for Hadoop's other interface, `FileContext`, with which Delta writes its log. */
class LakeFs(uri: URI, conf: Configuration)
    extends DelegateToFileSystem(
      uri,
      new LakeFiles,
      conf,
      uri.getScheme,
      uri.getAuthority != null
    ) {

  override def isValidName(name: String): Boolean = true
}
