package cosmosgestures.repl

import java.io.{File, OutputStream, PrintWriter}
import java.net.{URL, URLConnection, URLStreamHandler}

import scala.reflect.internal.util.{CodeAction, Position}
import scala.tools.nsc.Settings
import scala.tools.nsc.interpreter.IMain
import scala.tools.nsc.interpreter.shell.{ReplCompletion, ReplReporterImpl}

/** The REPL of Scala 2.13. It prints nothing, and tells `report` of each compile error. */
private abstract class Repl(chosen: Settings, report: Problem => Unit)
    extends IMain(chosen, new ErrorReporter(chosen, report)) {

  def start(): Unit = initializeCompiler()

  /** Where the last word of `code` starts, and the names that it could become. */
  def completions(code: String): (Int, Seq[String]) = {
    val found = new ReplCompletion(this).complete(code, code.length, filter = true)
    (found.cursor, found.candidates.map(_.name).distinct)
  }

  protected def addJars(jars: Seq[URL]): Unit = {
    new global.Run
    global.extendCompilerClassPath(jars.map(jar => new URL(null, "file:", new PlainPath(jar))): _*)
  }
}

private final class ErrorReporter(settings: Settings, report: Problem => Unit)
    extends ReplReporterImpl(settings, new PrintWriter(OutputStream.nullOutputStream)) {

  override def doReport(at: Position, text: String, level: Severity, fixes: List[CodeAction]) =
    if (level == ERROR) report(Problem(text, at))
}

/** The compiler takes a URL's path for a file's, which fails if a space is escaped in it. */
private final class PlainPath(jar: URL) extends URLStreamHandler {
  override def parseURL(url: URL, text: String, start: Int, end: Int): Unit =
    setURL(url, "file", "", -1, null, null, new File(jar.toURI).getPath, null, null)

  override def toExternalForm(url: URL): String = jar.toExternalForm

  override def openConnection(url: URL): URLConnection = jar.openConnection()
}
