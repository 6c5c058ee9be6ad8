"""Scala cells."""

import pytest

pytestmark = pytest.mark.spark4


def test_state_closures_and_case_classes_last_between_cells(notebook):
    notebook.run(
        """%%spark
case class Line(sku: String, qty: Int)
object Line { def of(qty: Int): Line = Line(name(qty), qty) }
def name(qty: Int) = s"sku-$qty"
val (factor, unserializable) = (10, new Object)
val lines = Seq(1, 2).map(Line.of).toDS()
"""
    )
    cell = notebook.run(
        """%%spark
val step = 1
lines.map(line => line.copy(qty = line.qty * 10 + step)).createOrReplaceTempView("lines")
sc.parallelize(1 to 3).map(_ + step).collect()"""
    )
    assert cell.result == "Array(2, 3, 4)"
    assert notebook.value("spark.table('lines').collect()") == [["sku-1", 11], ["sku-2", 21]]


def test_a_chain_can_have_its_dots_at_either_end(notebook):
    cell = notebook.run(
        """%%spark
val leading = spark.range(9)
  // A comment; and a blank line.

  .filter($"id" > 2)
leading.
  filter(col("id") < 5).
  count() // the end"""
    )
    assert cell.result == "2"


def test_outputs_keep_their_order(notebook):
    cell = notebook.run(
        '%%spark\nprint("é😀")\ndisplay(spark.range(1))\nSystem.out.print("b")\nConsole.err.print("c")'
    )
    shown = [text for text in cell.order if "tasks" not in text]
    assert shown[:2] == ["é😀", "id\n--\n 0\n(1 row)"]
    assert (cell.stdout, cell.stderr, cell.result) == ("é😀b", "c", None)


def test_a_cell_of_comments_does_nothing(notebook):
    assert notebook.run("%%spark\n// Later.").order == []


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (
            "val a = 1\n\nval b = Seq(a)\n  .mop(_ + 1)",
            "CompileError: value mop is not a member of Seq[Int]",
        ),
        (
            "val a = 1\n\nSeq(a)\n  .mop(_ + 1)",
            "CompileError: value mop is not a member of Seq[Int]",
        ),
        ("val a = 1\n\nval b =\n  .mop(_ + 1)", "CompileError: illegal start of simple expression"),
    ],
)
def test_a_compile_error_points_at_its_line(notebook, code, expected):
    first, *_, line, caret = notebook.fail(f"%%spark\n{code}").splitlines()
    assert (first, line) == (expected, "line 5:   .mop(_ + 1)")
    assert line[caret.index("^") :].lstrip(".") == "mop(_ + 1)"


def test_an_exception_fails_the_cell_and_skips_the_rest(notebook):
    cell = notebook.attempt('%%spark\nprint("a")\nsc.range(0, 1).map(1 / _).sum\nprint("b")')
    assert cell.error == "ArithmeticException: / by zero\nline 3: sc.range(0, 1).map(1 / _).sum"
    assert cell.stdout == "a"


@pytest.mark.parametrize(
    "endless", ["Thread.sleep(600000)", "while (true) {}", "while (true) print(1)"]
)
def test_an_interrupt_stops_the_cell_and_keeps_the_state(notebook, endless):
    cell = notebook.start(
        f'%%spark\nvar kept = 1\nlocally {{ println("in"); {endless} }}\nkept = 2'
    )
    notebook.wait_until(lambda: cell.stdout)
    assert "KeyboardInterrupt" in notebook.interrupt(cell).error
    assert notebook.run("%%spark\nkept").result == "1"
