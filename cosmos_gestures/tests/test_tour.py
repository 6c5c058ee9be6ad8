from pathlib import Path

import nbformat
import pytest
from livekernel import STREAM
from nbclient import NotebookClient

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.long
@pytest.mark.spark4
def test_the_tour_runs(cosmos_database):
    tour = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    beside = set(EXAMPLES.iterdir())
    NotebookClient(tour, timeout=120, resources={"metadata": {"path": EXAMPLES}}).execute()

    def items(container):
        return list(cosmos_database.get_container_client(container).read_all_items())

    reports = items("reports")
    assert sum(item["total"] for item in reports if item["kind"] == "revenue") == pytest.approx(
        sum(order["total"] for order in items("orders"))
    )
    cold = {reading["id"] for reading in items("telemetry") if reading["temperature"] < 12}
    assert cold and cold == {item["id"] for item in reports if item["kind"] == "cold"}

    outputs = [output for cell in tour.cells for output in cell.get("outputs", [])]
    [stream] = (output.data[STREAM] for output in outputs if STREAM in output.get("data", {}))
    assert stream["label"] == "telemetry → reports"
    printed = "".join(output.get("text", "") for output in outputs)
    assert f"The DataFrame has {len(reports) - 1} rows." in printed
    assert f"The table has {len(reports)} rows." in printed
    assert "Deleted the store" in printed
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert set(EXAMPLES.iterdir()) == beside
