package cosmosgestures.catalog

import java.nio.ByteBuffer
import java.nio.channels.FileChannel
import java.nio.charset.StandardCharsets.UTF_8
import java.nio.file.StandardCopyOption.ATOMIC_MOVE
import java.nio.file.StandardOpenOption.{CREATE, WRITE}
import java.nio.file.{Files, NoSuchFileException, Path}

import com.fasterxml.jackson.core.JacksonException
import com.fasterxml.jackson.databind.{DeserializationFeature, ObjectMapper}
import com.fasterxml.jackson.module.scala.DefaultScalaModule
import cosmosgestures.CosmosException

/** The file of definitions. It is replaced whole, so readers need no lock. */
final class CatalogFile(path: Path) {
  private val mapper = new ObjectMapper()
    .registerModule(DefaultScalaModule)
    .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)

  def read(): Option[String] =
    try Some(new String(Files.readAllBytes(path), UTF_8))
    catch { case _: NoSuchFileException => None }

  def parse(text: String): Definitions = {
    // Jackson's own message would quote the file, which can hold a key.
    def damaged = new CosmosException(
      s"The table definitions in $path are damaged. Repair the file, or move it away to start " +
        "with no tables."
    )
    try {
      val tree = mapper.readTree(text)
      tree.path("version").asInt match {
        case Definitions.Version => mapper.treeToValue(tree, classOf[Definitions])
        case newer if newer > Definitions.Version =>
          throw new CosmosException(
            s"The table definitions in $path are from a newer Cosmos Gestures. Upgrade this one."
          )
        case _ => throw damaged
      }
    } catch { case _: JacksonException => throw damaged }
  }

  def write(definitions: Definitions): Unit = {
    val bytes =
      ByteBuffer.wrap(mapper.writerWithDefaultPrettyPrinter.writeValueAsBytes(definitions))
    // Only its owner can read a temporary file, which matters as a table's options can hold a key.
    val draft = Files.createTempFile(path.getParent, path.getFileName.toString, ".tmp")
    try {
      using(FileChannel.open(draft, WRITE)) { channel =>
        while (bytes.hasRemaining) channel.write(bytes)
        channel.force(true)
      }
      Files.move(draft, path, ATOMIC_MOVE)
    } finally Files.deleteIfExists(draft)
  }

  /** Keep other processes from changing the file. The lock ends with a process that is killed. */
  def whileLocked[A](action: => A): A = {
    Files.createDirectories(path.getParent)
    val lock = path.resolveSibling(s"${path.getFileName}.lock")
    using(FileChannel.open(lock, CREATE, WRITE)) { channel =>
      channel.lock()
      action
    }
  }

  private def using[A](channel: FileChannel)(action: FileChannel => A): A =
    try action(channel)
    finally channel.close()
}
