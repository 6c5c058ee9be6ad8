package cosmosgestures.repl

import java.io.{File, OutputStream, PrintWriter}
import java.net.{URI, URL}

import scala.reflect.internal.util.Position
import scala.tools.nsc.interpreter.{IMain, PresentationCompilerCompleter, ReplGlobal, ReplReporter}
import scala.tools.nsc.reporters.Reporter
import scala.tools.nsc.{Global, Settings}

/** The REPL of Scala 2.12. It prints nothing, and tells `report` of each compile error. */
private abstract class Repl(chosen: Settings, report: Problem => Unit)
    extends IMain(chosen, new PrintWriter(OutputStream.nullOutputStream)) {

  def start(): Unit = initializeSynchronous()

  /** Where the last word of `code` starts, and the names that it could become. */
  def completions(code: String): (Int, Seq[String]) = {
    val found = new PresentationCompilerCompleter(this).complete(code, code.length)
    (found.cursor, found.candidates)
  }

  protected def addJars(jars: Seq[URL]): Unit = addUrlsToClassPath(jars: _*)

  override protected def newCompiler(settings: Settings, reporter: Reporter): ReplGlobal = {
    settings.outputDirs.setSingleOutput(replOutput.dir)
    settings.exposeEmptyPackage.value = true
    new Global(settings, reporter) with ReplGlobal {
      override def sessionNames = naming.sessionNames

      // Adding a jar passes its URL's path here, which is no file's if it holds a space.
      override def invalidateClassPathEntries(paths: String*): Unit =
        super.invalidateClassPathEntries(
          paths.map(path => new File(new URI(s"file:$path")).getPath): _*
        )
    }
  }

  override lazy val reporter: ReplReporter = new ReplReporter(this) {
    override def display(position: Position, message: String, severity: Severity): Unit =
      if (severity == ERROR) report(Problem(message, position))
  }
}
