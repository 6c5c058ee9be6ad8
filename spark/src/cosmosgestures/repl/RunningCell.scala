package cosmosgestures.repl

import java.io.PrintStream
import java.nio.charset.StandardCharsets.UTF_8
import java.util.concurrent.{ArrayBlockingQueue, TimeUnit}

import cosmosgestures.kernel.Failures.Failure
import cosmosgestures.kernel.Tables.Table
import cosmosgestures.kernel.{Failures, Replies, Tables}
import org.apache.commons.io.output.WriterOutputStream
import org.apache.spark.sql.Dataset

import scala.annotation.nowarn
import scala.collection.JavaConverters._
import scala.util.DynamicVariable

/** A Scala cell in its own thread. Python takes its outputs in order, and can stop it. */
final class RunningCell private[repl] (body: (() => Boolean) => Interpreter.Outcome) {
  import RunningCell._

  // Bounded, so that a loop that prints waits for the notebook.
  private val outputs = new ArrayBlockingQueue[Output](1000)
  @volatile private var open = true
  private val thread = new Thread(() => run(), "cosmos-gestures-cell")

  thread.setDaemon(true)
  thread.start()

  /** The outputs since the last call, after a short wait for one. The very last has `done`. */
  def takeJson(): String = {
    val taken = new java.util.ArrayList[Output]
    Option(outputs.poll(100, TimeUnit.MILLISECONDS)).foreach(taken.add)
    outputs.drainTo(taken)
    Replies.json(taken.asScala)
  }

  /** Return once the cell has ended. Code that ignores an interrupt is stopped by force. */
  @nowarn("cat=deprecation")
  def cancel(): Unit = {
    open = false
    var attempts = 0
    while (thread.isAlive && attempts < 2 * PatientAttempts) {
      // The compiler would not survive an interrupt, so wait for the user's own code.
      if (thread.getStackTrace.exists(_.getClassName.startsWith("$line"))) {
        if (attempts < PatientAttempts) thread.interrupt() else thread.stop()
        attempts += 1
      }
      thread.join(100)
    }
  }

  private def run(): Unit = {
    val (out, err) = (System.out, System.err)
    val cellOut = printer(out, text => Output(stdout = Some(text)))
    val cellErr = printer(err, text => Output(stderr = Some(text)))
    val outcome =
      try {
        Console.withOut(cellOut)(Console.withErr(cellErr) {
          System.setOut(cellOut)
          current.withValue(Some(this))(body(() => !open))
        })
      } catch {
        case error: Throwable => Left(Failures.describe(error))
      } finally System.setOut(out)
    Thread.interrupted()
    offer(Output(done = true, failure = outcome.left.toOption, value = outcome.toOption.flatten))
    open = false
  }

  private def offer(output: Output): Boolean = {
    while (open && !outputs.offer(output, 100, TimeUnit.MILLISECONDS)) {}
    open
  }

  /** Threads that the cell starts inherit this stream, and may print after the cell has ended. */
  private def printer(afterwards: PrintStream, wrap: String => Output): PrintStream = {
    val writer = new java.io.Writer {
      override def write(characters: Array[Char], offset: Int, length: Int): Unit = {
        val text = new String(characters, offset, length)
        if (!offer(wrap(text))) afterwards.print(text)
      }
      override def flush(): Unit = ()
      override def close(): Unit = ()
    }
    val bytes = WriterOutputStream.builder.setWriter(writer).setCharset(UTF_8)
    new PrintStream(bytes.setWriteImmediately(true).get, true, UTF_8)
  }
}

object RunningCell {
  private val PatientAttempts = 15
  private val current = new DynamicVariable[Option[RunningCell]](None)

  private final case class Output(
      stdout: Option[String] = None,
      stderr: Option[String] = None,
      table: Option[Table] = None,
      done: Boolean = false,
      failure: Option[Failure] = None,
      value: Option[String] = None
  )

  /** Show a DataFrame as a table, and anything else as text. */
  def display(value: Any, summary: Boolean = false, rows: Int = Tables.DefaultRows): Unit =
    value match {
      case data: Dataset[_] =>
        val shown = if (summary && !data.isStreaming) data.summary() else data
        val table = Output(table = Some(Tables.sample(shown, rows)))
        if (!current.value.exists(_.offer(table))) shown.show(rows)
      case _ => println(value)
    }
}
