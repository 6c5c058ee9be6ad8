"""Spark and Arrow take some items themselves. The service must make the same rows of those."""

import json
import random

import pytest
from pyspark.sql.types import _parse_datatype_string

from cosmos_gestures.live.columns import Columns

SKIPPABLE = ["id", "_ts", "_etag"]
#: As text, since an account need not spell a value as our JSON does.
FITTING = {
    "string": ['""', '"a"', '"é東😀"', r'"\u00e9\n\"\\\/\u0000"', r'"\ud83d\ude00"', '"7"'],
    "long": ["0", "-0", "-7", "9007199254740993", str(2**63 - 1), str(-(2**63))],
    "integer": ["1", str(2**31 - 1), str(-(2**31))],
    "byte": ["127", "-128"],
    "double": ["0.1", "-1.5E-7", "3", "1e300", "5e-324", "9007199254740993", str(10**30 + 1)],
    "boolean": ["true", "false"],
}
STRAY = [
    *("null", "1.0", "1e2", "128", str(2**31), str(2**63), "1e999", '"NaN"', '"true"', '"1"'),
    *(r'"\ud83d"', r'"a\ude00"', "[]", "[1]", '["a"]', "{}", '{"k":"v"}', '{"2":"b","1":"a"}'),
    *(value for values in FITTING.values() for value in values),
]
INFERABLE = "s string, n long, x double, b boolean, a array<struct<n: long, t: array<string>>>"


def random_json(rng, kind, strays):
    if rng.random() < strays:
        return rng.choice(STRAY)
    if rng.random() < 0.1:
        return "null"
    match kind:
        case {"fields": fields}:
            named = [(field["name"], field["type"]) for field in fields if rng.random() < 0.8]
            for extra in [("other", "long"), ("_ts", "long"), *named[:1]]:
                named += [extra] if rng.random() < strays else []
            rng.shuffle(named)
            members = (f'"{name}": {random_json(rng, inner, strays)}' for name, inner in named)
            return f"{{{','.join(members)}}}"
        case {"elementType": inner}:
            return (
                f"[{', '.join(random_json(rng, inner, strays) for _ in range(rng.randrange(3)))}]"
            )
        case {"valueType": _}:
            return "{}"
    return rng.choice(FITTING[kind])


@pytest.fixture
def by_the_service(service):
    def convert(schema, item, skippable, **more):
        request = {
            "format": "cosmos.oltp",
            "streaming": False,
            "application": "test",
            "options": {"spark.synapse.linkedService": "sandbox", "spark.cosmos.container": "c"},
            "sparkConf": {},
            "schema": {**schema, "whole": schema} if skippable else schema,
            "page": f'{{"Documents":[{item}]}}',
        }
        reply = service("spark/rows", {**request, **more})
        assert reply["warnings"] == [], item
        return reply

    return convert


def cases(schema, count):
    """Items, each with the properties that may lack a column, and whether it has no stray value."""
    rng = random.Random(1)
    for number in range(count):
        strays = 0 if number % 4 == 0 else 0.1
        item = random_json(rng, schema, strays)
        yield item, rng.choice([SKIPPABLE, None]), strays == 0 and item != "null"


@pytest.mark.spark4
def test_spark_makes_the_services_rows(spark, by_the_service):
    columns = _parse_datatype_string(f"{INFERABLE}, i int, y byte, m map<string, string>")
    jvm, schema = spark._jvm, columns.jsonValue()
    ours, struct = jvm.cosmosgestures.service, spark._jsparkSession.parseDataType(columns.json())
    mapper, names = ours.Json.mapper(), jvm.PythonUtils.toSeq(SKIPPABLE).toSet()

    def parser_of(text):
        parser = mapper.createParser(bytearray(text.encode()))
        parser.nextToken()
        return parser

    def as_text(row):
        text = jvm.java.io.ByteArrayOutputStream()
        out = mapper.createGenerator(text)
        ours.Rows.encode(row, struct, out)
        out.close()
        return text.toString("UTF-8")

    refused = 0
    for item, skippable, is_plain in cases(schema, 300):
        parser = parser_of(item)
        row = ours.PlainItems(parser, struct, jvm.scala.Option.apply(skippable and names)).read()
        assert parser.nextToken() is None, item
        assert row.isDefined() or not is_plain, item
        if row.isDefined():
            [expected] = by_the_service(schema, item, skippable)["rows"]
            decoded = ours.Rows.decode(parser_of(json.dumps(expected)), struct)
            assert as_text(row.get()) == as_text(decoded), item
        else:
            refused += 1
    assert refused > 50


def test_arrow_makes_the_services_rows(spark, by_the_service):
    schema = _parse_datatype_string(INFERABLE).jsonValue()
    columns, refused = Columns(schema), 0
    for item, skippable, is_plain in cases(schema, 1000):
        page = f'{{"_rid":"r","Documents":[{item}],"_count":1}}'.encode()
        rows = columns.of_items(memoryview(page), skippable)
        assert rows is not None or not is_plain, item
        if rows is None:
            refused += 1
        else:
            lines = by_the_service(schema, item, skippable, asLines=True)["lines"]
            assert [rows] == columns.of_lines(lines), item
    assert refused > 200
