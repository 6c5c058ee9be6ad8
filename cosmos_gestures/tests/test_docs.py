"""The commands and cells that the manual shows, run as a reader would run them."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TUTORIAL = ROOT / "docs/tutorial.md"
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# These build, install or start what the tests themselves stand on.
NOT_RUN = re.compile(r"^(npm|pip|spark-class|cosmos-gestures sandbox) ", re.MULTILINE)
NOTEBOOK = {
    "nbformat": 4,
    "nbformat_minor": 4,
    "metadata": {},
    "cells": [{"cell_type": "code", "metadata": {}, "outputs": [], "source": "spark.range(1)"}],
}
LINKED_SERVICE = {
    "name": "sales",
    "properties": {
        "type": "CosmosDb",
        "typeProperties": {"accountEndpoint": "https://sales.invalid/", "database": "sales"},
    },
}
#: What the pages assume that the reader has.
FILES = {
    "notebooks/report.ipynb": json.dumps(NOTEBOOK),
    "sales.ipynb": json.dumps(NOTEBOOK),
    "job.py": "spark.range(1)",
    "sales.jsonl": '{"id": "1", "region": "north", "customer": {"id": "7"}}',
    "my-workspace/linkedService/sales.json": json.dumps(LINKED_SERVICE),
}


def blocks(language, page):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    """Runs a program in a reader's folder. It has a home of its own, since commands change it."""
    folder = tmp_path_factory.mktemp("reader")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {**os.environ, "COSMOS_GESTURES_HOME": str(folder / "home"), "PATH": path}
    command = [sys.executable, "-m", "cosmos_gestures", "sandbox"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as sandbox:
        account = sandbox.stdout.readline().strip()
        parts = dict(part.split("=", 1) for part in account.split(";") if part)
        environment.update(ENDPOINT=parts["AccountEndpoint"][:-1], KEY=parts["AccountKey"])

        def run(*args, typed=account):
            result = subprocess.run(
                args,
                cwd=folder,
                env=environment,
                input=f"{typed}\n",
                capture_output=True,
                text=True,
            )
            assert result.returncode == 0, f"{args[-1]}\n{result.stdout}{result.stderr}"
            return result.stdout

        run.account = account
        yield run
        sandbox.terminate()


def run_commands(reader, page, **typed):
    for block in blocks("sh", page):
        if "link add shop" in block and "shop" in reader("cosmos-gestures", "link", "list"):
            reader("cosmos-gestures", "link", "remove", "shop")
        if not NOT_RUN.search(block):
            reader("bash", "-ec", block, **typed)


@pytest.mark.skipif(not shutil.which("bash"), reason="the commands are written for bash")
@pytest.mark.long
def test_commands(reader):
    create = "import azure.cosmos as c; c.CosmosClient.from_connection_string(input())"
    reader(sys.executable, "-c", f"{create}.create_database('retail')")
    for page in PAGES:
        # test_mongodb.py has the server for that page.
        if page.name != "mongodb.md":
            run_commands(reader, page)


@pytest.mark.long
def test_cells(reader):
    given = [
        "connection_string = input()",
        "counting = {'spark.synapse.linkedService': 'sandbox', 'spark.cosmos.container': 'events'}",
    ]
    cells = [block for page in PAGES if page != TUTORIAL for block in blocks("python", page)]
    # The one that makes `spark` comes first.
    cells.sort(key=lambda cell: "spark_session(" not in cell)
    ending = "print(spark.table('readings').count() > 0, counts.count() > 0, orders.read()['id'])"
    printed = reader(sys.executable, "-c", "\n".join([*given, *cells, ending]))
    assert "|count|" in printed
    assert printed.endswith("True True orders\n")


@pytest.mark.long
def test_the_tutorial(notebook, cli):
    load, chart, pick, watch = blocks("python", TUTORIAL)
    assert load == cli("generate", "load", "sandbox", "products", "--dataframe", "products_df")
    follow = cli(
        "generate", "read-stream", "sandbox", "telemetry", "--dataframe", "telemetry_stream"
    )
    cells = [notebook.run(cell) for cell in (load, chart, pick, follow, watch)]
    assert 0 < notebook.value("cheap.count()") < notebook.value("products_df.count()")
    notebook.wait_until(lambda: [len(cell.tables) for cell in cells] == [1, 1, 0, 0, 1])


def test_tables_have_even_rows():
    """Markdown shows any other as plain text, or drops its extra cells."""
    for page in PAGES:
        for table in re.findall(r"(?:^\|.*\n)+", page.read_text("utf-8"), re.MULTILINE):
            widths = {len(re.findall(r"(?<!\\)\|", row)) for row in table.splitlines()}
            assert len(widths) == 1, f"{page.name}: {table}"


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text("utf-8")):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in slugs, f"{page.name}: {target}#{anchor}"
