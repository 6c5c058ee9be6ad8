package cosmosgestures.utilities

import java.io.{File, FileNotFoundException}
import java.nio.charset.StandardCharsets.UTF_8

import cosmosgestures.{CosmosException, HadoopSettings}
import cosmosgestures.kernel.Replies
import org.apache.hadoop.fs.{FileSystem, FileUtil, FilterFileSystem, Path, RawLocalFileSystem}
import org.apache.spark.sql.SparkSession

/** An entry of a folder. `isDir` is not among the columns, which are Databricks'. */
final case class FileInfo(path: String, name: String, size: Long, modificationTime: Long) {
  private[utilities] var isFolder = name.endsWith("/")

  def isDir(): Boolean = isFolder
  def isFile(): Boolean = !isFolder
  def modifyTime: Long = modificationTime
}

/** The `fs` calls of every platform and language. `spark.read` finds what they write. */
final class Files(spark: SparkSession) {
  private val conf = HadoopSettings.of(spark)

  /** Paths begin as the given one does, and those of folders end with a slash. */
  def list(folder: String): Seq[FileInfo] = {
    val place = at(folder)
    val isFolder = place.fs.getFileStatus(place.path).isDirectory
    place.fs.listStatus(place.path).toList.sortBy(_.getPath.getName).map { status =>
      val name = status.getPath.getName + (if (status.isDirectory) "/" else "")
      val path = if (isFolder) s"${folder.stripSuffix("/")}/$name" else folder
      FileInfo(path, name, if (status.isFile) status.getLen else 0, status.getModificationTime)
    }
  }

  def listJson(folder: String): String = Replies.json(list(folder).map { file =>
    Seq[Any](file.path, file.name, file.size, file.modificationTime)
  })

  def exists(path: String): Boolean = at(path).exists

  def mkdirs(folder: String): Boolean = Some(at(folder)).exists(it => it.fs.mkdirs(it.path))

  def head(file: String, maxBytes: Int): String = new String(at(file).read(maxBytes), UTF_8)

  def put(file: String, contents: String, overwrite: Boolean): Boolean = {
    if (!overwrite && exists(file)) refuse(s"$file exists. Pass overwrite to replace it.")
    at(file).write(contents.getBytes(UTF_8))
  }

  /** Rewrites the file, since Hadoop's local file system cannot append. */
  def append(file: String, contents: String, create: Boolean): Boolean = {
    val place = at(file)
    val before = if (create && !place.exists) Array.emptyByteArray else place.read(Int.MaxValue)
    place.write(before ++ contents.getBytes(UTF_8))
  }

  def remove(path: String, recurse: Boolean): Boolean = {
    val place = at(path)
    place.exists && {
      if (!recurse && place.children.nonEmpty) refuse(s"$path is a folder. Pass recurse.")
      protect(place)
      place.fs.delete(place.path, recurse)
    }
  }

  /** A file goes into a folder that exists. A folder's contents are merged into one. */
  def copy(from: String, to: String, recurse: Boolean): Boolean = {
    val source = at(from)
    copy(source, destination(source, to, recurse))
  }

  def move(from: String, to: String, recurse: Boolean): Boolean = {
    val source = at(from)
    move(source, destination(source, to, recurse))
  }

  /** Synapse's move, where a folder goes into a folder that exists too. */
  def moveInto(from: String, to: String, overwrite: Boolean): Boolean = {
    val (source, named) = (at(from), at(to))
    val target = if (named.isFolder) named / source.path.getName else named
    check(source, target)
    if (!overwrite && target.exists) refuse(s"${target.path} exists. Pass overwrite to replace it.")
    move(source, target)
  }

  private def destination(source: Place, to: String, recurse: Boolean): Place = {
    if (!recurse && source.isFolder) refuse(s"${source.path} is a folder. Pass recurse.")
    val goesInside = !source.isFolder && (at(to).isFolder || to.endsWith("/"))
    val target = if (goesInside) at(to) / source.path.getName else at(to)
    check(source, target)
    target
  }

  private def check(source: Place, target: Place): Unit = {
    if (!source.exists) throw new FileNotFoundException(s"${source.path} does not exist.")
    if (s"${target.identity}/".startsWith(s"${source.identity}/")) {
      refuse(s"${source.path} cannot be put onto or into itself.")
    }
  }

  private def copy(source: Place, target: Place): Boolean =
    if (source.isFolder) {
      target.fs.mkdirs(target.path) &&
      source.children.forall(name => copy(source / name, target / name))
    } else FileUtil.copy(source.fs, source.path, target.fs, target.path, false, true, conf)

  private def move(source: Place, target: Place): Boolean = {
    protect(source)
    copy(source, target) && source.fs.delete(source.path, true)
  }

  /** On a platform `/mnt/data` or `/home` is a folder of the lake. Here it may be the machine's. */
  private def protect(place: Place): Unit = place.onDisk.map(_.toPath).foreach { path =>
    def real(name: String) = new File(name).getCanonicalFile.toPath
    val workspace = spark.conf.get("spark.cosmosGestures.workspace")
    val scratch = Seq(workspace, sys.props("java.io.tmpdir"), "/tmp").map(real)
    val kept = scratch ++ Seq(sys.props("user.home"), sys.props("user.dir")).map(real)
    if (path.getNameCount == 0 || kept.exists(_.startsWith(path))) {
      refuse(s"${place.path} is $path on this machine, which a notebook may not remove.")
    }
    val isTable = place.children.exists(Set("_SUCCESS", "_delta_log", "_spark_metadata"))
    val mayMeanLake = place.path.toUri.getScheme == null && place.path.isAbsolute
    if (mayMeanLake && !isTable && !scratch.exists(path.startsWith)) {
      refuse(s"$path is this machine's own, and was kept. To remove it, write file:$path.")
    }
  }

  private def refuse(message: String): Nothing = throw new CosmosException(message)

  /** A plain absolute path is the lake's, unless it or its folder is on the machine already. */
  private def at(text: String): Place = {
    val (path, file) = (new Path(text), new File(text))
    val isPlain = path.toUri.getScheme == null && text.startsWith("/")
    val isOnMachine = Seq(file, file.getParentFile).exists { it =>
      it != null && it.getParentFile != null && it.exists
    }
    val hasLake = conf.get("fs.dbfs.impl") != null
    new Place(if (isPlain && hasLake && !isOnMachine) new Path("dbfs", null, text) else path)
  }

  private final class Place(val path: Path) {
    val fs: FileSystem = path.getFileSystem(conf)

    def /(name: String): Place = new Place(new Path(path, new Path(null, null, s"./$name")))
    def exists: Boolean = fs.exists(path)
    def isFolder: Boolean = exists && fs.getFileStatus(path).isDirectory
    def children: Seq[String] =
      if (isFolder) fs.listStatus(path).toList.map(_.getPath.getName) else Nil

    def onDisk: Option[File] = {
      def within(system: FileSystem): Option[File] = system match {
        case local: RawLocalFileSystem => Some(local.pathToFile(path).getCanonicalFile)
        case filter: FilterFileSystem  => within(filter.getRawFileSystem)
        case _                         => None
      }
      within(fs)
    }

    /** The same for two paths that lead to one file. */
    def identity: String =
      onDisk.fold(fs.makeQualified(path).toUri)(_.toURI).toString.stripSuffix("/")

    def read(maxBytes: Int): Array[Byte] = {
      val input = fs.open(path)
      try input.readNBytes(maxBytes)
      finally input.close()
    }

    def write(bytes: Array[Byte]): Boolean = {
      val output = fs.create(path, true)
      try output.write(bytes)
      finally output.close()
      true
    }
  }
}
