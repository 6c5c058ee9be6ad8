package cosmosgestures

import java.nio.file.{Files, Paths}

import org.apache.hadoop.conf.Configuration
import org.apache.hadoop.fs.Path

/** Puts a checkpoint such as `/writeCheckpoints` under the workspace. */
object WorkspaceCheckpoints {

  /** Create a checkpoint's folder if it is missing, and return where it really is. */
  def create(path: Path, conf: Configuration): Path = {
    val folder = rooted(path, conf)
    val files = folder.getFileSystem(conf)
    if (!files.mkdirs(folder)) {
      throw new CosmosException(s"The checkpoint folder $folder cannot be created.")
    }
    files.makeQualified(folder)
  }

  def rooted(path: Path, conf: Configuration): Path = {
    val text = path.toString
    if (path.toUri.getScheme != null || !text.startsWith("/") || isSparksOwn(path)) {
      path
    } else {
      val workspace = Paths.get(conf.get("spark.cosmosGestures.workspace"))
      val absolute = Paths.get(text).normalize()
      val folder =
        if (absolute.startsWith(workspace)) absolute
        else workspace.resolve(absolute.getRoot.relativize(absolute))
      new Path("file", null, folder.toUri.getPath)
    }
  }

  /** Spark makes, and later deletes, a temporary checkpoint for a query that names none. */
  private def isSparksOwn(path: Path): Boolean =
    path.getName.matches("temporary-[0-9a-f-]{36}") && Files.isDirectory(Paths.get(path.toString))
}
