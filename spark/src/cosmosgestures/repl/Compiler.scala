package cosmosgestures.repl

import java.io.File
import java.net.{URL, URLClassLoader}
import java.nio.file.Paths
import java.util.concurrent.atomic.AtomicInteger

import scala.collection.mutable
import scala.reflect.internal.util.Position
import scala.tools.nsc.Settings

/** A compile error, and where it is in the text that the compiler was given. */
private final case class Problem(message: String, position: Position)

/** Scala's REPL, made to hand over its errors and exceptions where it would print them. */
private final class Compiler(
    classFolder: String,
    parent: ClassLoader,
    val problems: mutable.Buffer[Problem] = mutable.Buffer.empty
) extends Repl(Compiler.settings(classFolder, parent), problems += _) {

  var thrown: Option[Throwable] = None

  // A notebook that another runs has its own compiler, and the classes of all share one folder.
  (1 to Compiler.made.getAndIncrement() * Compiler.LinesEach).foreach(_ => naming.freshLineId())

  private var known = Compiler.jarsOf(parent).map(_.toPath).toSet

  /** Let cells use jars that were added to Spark after the compiler had started. */
  def learn(jars: Seq[URL]): Unit = {
    val fresh = jars.filterNot(jar => known(Paths.get(jar.toURI)))
    known ++= fresh.map(jar => Paths.get(jar.toURI))
    if (fresh.nonEmpty) addJars(fresh)
  }

  // The REPL gives up a statement's exception only by binding it to this name.
  override def bind(name: String, boundType: String, value: Any, modifiers: List[String]) =
    value match {
      case error: Throwable if name == "lastException" =>
        thrown = Some(error)
        scala.tools.nsc.interpreter.Results.Success
      case _ => super.bind(name, boundType, value, modifiers)
    }
}

private object Compiler {
  private val LinesEach = 100000
  private val made = new AtomicInteger

  private def settings(classFolder: String, parent: ClassLoader): Settings = {
    val settings = new Settings
    settings.usejavacp.value = true
    // Executors load the classes of cells from this folder, and closures need them class-based.
    settings.Yreplclassbased.value = true
    settings.Yreploutdir.value = classFolder
    settings.classpath.value = jarsOf(parent).mkString(File.pathSeparator)
    settings.embeddedDefaults(parent)
    settings
  }

  /** The jars that Spark has added to the class path, those of `%%configure` among them. */
  private def jarsOf(loader: ClassLoader): Seq[File] = loader match {
    case null => Nil
    case urls: URLClassLoader =>
      val files = urls.getURLs.filter(_.getProtocol == "file").map(url => new File(url.toURI))
      files.toList ++ jarsOf(loader.getParent)
    case _ => jarsOf(loader.getParent)
  }
}
