package cosmosgestures.lake

import java.io.{File, FileNotFoundException, IOException, OutputStream}
import java.net.URI
import java.nio.file.attribute.{BasicFileAttributes, PosixFileAttributes, PosixFilePermissions}
import java.nio.file.{FileAlreadyExistsException, FileSystems, Files, Path => Place}

import scala.util.Try

import org.apache.commons.io.FileUtils
import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.permission.FsPermission
import org.apache.hadoop.fs.{FileStatus, Path, RawLocalFileSystem}

import cosmosgestures.CosmosException

/** Files on this machine, under the names that Spark knows them by.
  *
  * It uses Java alone where Hadoop would run `chmod`, `ls` or `winutils.exe`, which Windows lacks.
  */
private final class LakeFiles extends RawLocalFileSystem {
  private val isPosix = FileSystems.getDefault.supportedFileAttributeViews.contains("posix")
  private var uri: URI = _
  private var places: Places = _

  override def initialize(name: URI, conf: Configuration): Unit = {
    super.initialize(name, conf)
    places = Places(name, conf)
    if (name.getScheme != "file") {
      uri = new URI(name.getScheme, name.getAuthority, "/", null, null)
      setWorkingDirectory(new Path(uri))
    }
  }

  // Hadoop's constructor asks already.
  override def getUri: URI = Option(uri).getOrElse(super.getUri)
  override def getScheme: String = getUri.getScheme

  override def pathToFile(path: Path): File = places.find(text(path)).toFile

  /** A sentence that says where to put this missing file. */
  def advice(path: Path): Option[String] = places.advised(text(path)).map { place =>
    s"The workspace stands for the data lake here. Put it at $place"
  }

  override def getFileStatus(path: Path): FileStatus = {
    val file = pathToFile(path)
    val kind = if (isPosix) classOf[PosixFileAttributes] else classOf[BasicFileAttributes]
    val found: BasicFileAttributes =
      try Files.readAttributes(file.toPath, kind)
      catch {
        case _: IOException =>
          throw new FileNotFoundException(
            s"File $path does not exist${advice(path).fold("")(". " + _)}"
          )
      }
    val posix = Some(found).collect { case attributes: PosixFileAttributes => attributes }
    val mode = posix.map(it => "-" + PosixFilePermissions.toString(it.permissions))
    new FileStatus(
      found.size,
      found.isDirectory,
      1,
      getDefaultBlockSize(path),
      found.lastModifiedTime.toMillis,
      found.lastAccessTime.toMillis,
      mode.map(FsPermission.valueOf).orNull,
      posix.map(_.owner.getName).orNull,
      posix.map(_.group.getName).orNull,
      makeQualified(path)
    )
  }

  override def getFileLinkStatus(path: Path): FileStatus = getFileStatus(path)

  override def listStatus(path: Path): Array[FileStatus] = {
    val status = getFileStatus(path)
    if (!status.isDirectory) Array(status)
    else {
      val names = Option(pathToFile(path).list).getOrElse {
        throw new IOException(s"The folder $path cannot be read.")
      }
      names.sorted.flatMap { name =>
        // The dot keeps a name with a colon from being taken for a scheme.
        try Some(getFileStatus(new Path(path, new Path(null, null, s"./$name"))))
        catch { case _: FileNotFoundException => None }
      }
    }
  }

  override def setPermission(path: Path, permission: FsPermission): Unit = if (isPosix) {
    val mode = new FsPermission((permission.toShort & 0x1ff).toShort).toString
    // Some mounted drives have no permissions to set.
    Try(
      Files.setPosixFilePermissions(pathToFile(path).toPath, PosixFilePermissions.fromString(mode))
    )
  }

  override def mkdirs(path: Path): Boolean = mkdirs(path, null)

  override def mkdirs(path: Path, permission: FsPermission): Boolean =
    if (pathToFile(path).exists) pathToFile(path).isDirectory
    else {
      val isMade = places.forNew(text(path)).map(_.toFile).exists(it => it.mkdirs || it.isDirectory)
      if (isMade && permission != null) {
        setPermission(path, permission.applyUMask(FsPermission.getUMask(getConf)))
      }
      isMade
    }

  override protected def createOutputStreamWithMode(
      path: Path,
      append: Boolean,
      permission: FsPermission
  ): OutputStream = {
    if (!pathToFile(path).exists) make(path)(Files.newOutputStream(_).close())
    super.createOutputStreamWithMode(path, append, permission)
  }

  /** As on a data lake, it never replaces a file. Delta's commits and checkpoints rely on that. */
  override def rename(source: Path, target: Path): Boolean = {
    val (from, to) = (pathToFile(source), pathToFile(target))
    if (to.isDirectory) super.rename(source, target)
    else if (to.exists) false
    else {
      getFileStatus(source)
      mkdirs(target.getParent)
      try { make(target)(move(from.toPath, _)); true }
      catch { case _: FileAlreadyExistsException => false }
    }
  }

  override def delete(path: Path, recursive: Boolean): Boolean =
    if (pathToFile(path).toPath == places.workspace) {
      throw new CosmosException(s"$path is the whole workspace, so it was not deleted.")
    } else super.delete(path, recursive)

  private def move(from: Place, to: Place): Unit =
    if (to.startsWith(from)) throw new IOException(s"$from cannot be moved into itself.")
    else if (Files.isDirectory(from)) FileUtils.moveDirectory(from.toFile, to.toFile)
    // Of two processes only one can make a link, where both moves would succeed.
    else if (Try(Files.createLink(to, from)).isSuccess) Files.delete(from)
    else Files.move(from, to)

  /** Make something new in the first place that allows it. */
  private def make(path: Path)(action: Place => Unit): Unit = {
    val choices = places.forNew(text(path))
    val isMade = choices.init.exists { place =>
      try Files.isDirectory(place.getParent) && { action(place); true }
      catch { case _: IOException if !Files.exists(place) => false }
    }
    if (!isMade) {
      choices.last.getParent.toFile.mkdirs()
      action(choices.last)
    }
  }

  private def text(path: Path): String = makeQualified(path).toUri.getPath
}
