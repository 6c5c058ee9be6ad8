import operator
import random

import pytest
from containers import numbered
from pyspark.sql import functions as F

STRINGS = ["", "a", "A", "ab", "b", "4", "4.5", "true", "null", "[1]", "é", "\uffff", "😀", "NaN"]
INTEGERS = [0, 1, -1, 4, 2**31, 2**53 - 1, 2**53 + 1]
DOUBLES = [0.0, -0.0, 0.5, 4.0, 4.5, 1e300]
VALUES = [*STRINGS, *INTEGERS, *DOUBLES, True, False, None, [1], {"k": 1}]
LITERALS = {
    "s": STRINGS,
    "at.s": STRINGS,
    "i": INTEGERS,
    "n": INTEGERS,
    "d": [*DOUBLES, float("nan")],
    "b": [True, False],
}
SCHEMA = "id string, s string, i int, n long, d double, b boolean, at struct<s: string>"
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


def random_item(rng, number):
    names = [name for name in ["s", "S", "i", "n", "d", "b"] if rng.random() < 0.8]
    item = {name: rng.choice(rng.choice([VALUES, LITERALS[name.lower()][:6]])) for name in names}
    return {**item, "id": str(number), "at": rng.choice([{"s": rng.choice(VALUES)}, {}, "text"])}


def random_filter(rng, depth=2):
    if depth and rng.random() < 0.5:
        left, right = random_filter(rng, depth - 1), random_filter(rng, depth - 1)
        return rng.choice([left & right, left | right, ~left, ~(left | right)])
    name = rng.choice(list(LITERALS))
    column, literal = F.col(rng.choice([name, name.upper()])), rng.choice(LITERALS[name])
    tests = [compare(column, literal) for compare in COMPARISONS]
    tests += [column.isNull(), column.isNotNull(), column.eqNullSafe(literal)]
    tests.append(column.isin(literal, rng.choice(LITERALS[name]), rng.choice([literal, None])))
    if isinstance(literal, str):
        tests += [column.startswith(literal), column.endswith(literal), column.contains(literal)]
    return rng.choice(tests)


@pytest.mark.long
def test_push_down_changes_no_result(spark, new_container):
    rng = random.Random(1)
    container = new_container([random_item(rng, number) for number in range(150)], key="/id")
    pushed = container.load(spark, schema=SCHEMA)
    filters = [random_filter(rng) for _ in range(100)]
    # As columns the filters are not pushed down, and one job gives every expected answer.
    verdicts = pushed.localCheckpoint().select("id", *filters).collect()
    for at, condition in enumerate(filters, start=1):
        expected = {row.id for row in verdicts if row[at]}
        assert {row.id for row in pushed.where(condition).select("id").collect()} == expected, (
            condition
        )


def test_a_filter_reaches_the_account(spark, new_container):
    items = [{**item, "at": {"N": item["n"]}} for item in numbered(50)]
    frame = new_container(items).load(spark).where("at.n >= 40 AND pk != 'k6'")
    assert len(frame.collect()) == 9
    scan = frame._jdf.queryExecution().executedPlan().collectLeaves().head()
    assert scan.metrics().apply("numOutputRows").value() == 9
