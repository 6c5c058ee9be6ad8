package cosmosgestures.repl

import scala.collection.mutable
import scala.tools.nsc.Global

/** A part of a cell that is compiled and run by itself. It ends at the offset `end`. */
private final case class Statement(start: Int, end: Int, isExpression: Boolean)

/** Cuts a cell into statements with the compiler's own parser.
  *
  * A cell cannot run as one unit, because its closures and case classes would then belong to an
  * object that is still being made. Declarations that follow each other do stay together, so that
  * companions and methods can refer to each other.
  */
private[repl] object Statements {
  def of(code: String, global: Global): Seq[Statement] = {
    import global._

    val found = mutable.Buffer.empty[(Int, List[Tree])]
    val parser = new syntaxAnalyzer.UnitParser(newCompilationUnit(code)) {
      private var depth = 0

      override def templateStat: PartialFunction[Int, List[Tree]] = {
        val parse = super.templateStat
        val record: PartialFunction[Int, List[Tree]] = {
          case token if parse.isDefinedAt(token) =>
            val start = in.offset
            depth += 1
            val trees = parse(token)
            depth -= 1
            if (depth == 0) found += start -> trees
            trees
        }
        record
      }
    }
    parser.parseRule(_.templateStats())

    def declares(trees: List[Tree]) = trees.forall {
      case _: ImplDef | _: DefDef | _: TypeDef | _: Import => true
      case _                                               => false
    }
    val firsts = found.indices
      .filterNot(i => i > 0 && declares(found(i - 1)._2) && declares(found(i)._2))
      .map(found)
    val ends = firsts.drop(1).map(_._1) :+ code.length
    firsts.zip(ends).map { case ((start, trees), end) =>
      Statement(start, end, isExpression = !declares(trees) && !trees.exists(_.isDef))
    }
  }
}
