package cosmosgestures.kernel

import org.antlr.v4.runtime.misc.Interval
import org.antlr.v4.runtime.{CharStreams, Token}

import scala.annotation.tailrec

import cosmosgestures.internals.Internals

/** Splits a cell with Spark's own lexer, so a semicolon in a literal or a comment ends nothing. */
object SqlScript {

  /** Each statement keeps its line and column, so that Spark's errors point into the cell. */
  def statements(script: String): Array[String] = {
    val source = CharStreams.fromString(script)
    def text(first: Int, last: Int) = source.getText(Interval.of(first, last))

    // Spark's parser reports an open comment, where the lexer would drop the rest of the cell.
    Internals.sqlTokens(script).filterNot(isCompound).fold(Array(script)) { tokens =>
      split(tokens, Vector.empty).map { statement =>
        val first = statement.head
        "\n" * (first.getLine - 1) + " " * first.getCharPositionInLine +
          text(first.getStartIndex, statement.last.getStopIndex)
      }.toArray
    }
  }

  /** Spark 4 runs `BEGIN … END` as one statement, with or without a label before it. */
  private def isCompound(tokens: List[Token]): Boolean = tokens.take(3).map(_.getText) match {
    case "BEGIN" :: _ | List(_, ":", "BEGIN") => true
    case _                                    => false
  }

  @tailrec
  private def split(tokens: List[Token], found: Vector[List[Token]]): Vector[List[Token]] =
    if (tokens.isEmpty) found.filter(_.nonEmpty)
    else {
      val (statement, rest) = tokens.span(_.getText != ";")
      split(rest.drop(1), found :+ statement)
    }
}
