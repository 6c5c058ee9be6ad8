import re

from containers import numbered


def load(container, options=None):
    return f"spark.read.load(format='cosmos.oltp', **{container.options(options)})"


def spent(cell):
    lines = [shown["text/plain"] for shown in cell.displays]
    return [float(found[1]) for line in lines if (found := re.fullmatch(r"Spent (.+) RU", line))]


def test_a_cell_shows_the_ru_of_its_jobs(notebook, new_container):
    container = new_container(numbered(20))
    [loading] = spent(notebook.run(f"frame = {load(container)}"))
    save = f"frame.write.save(format='cosmos.oltp', mode='append', **{container.options()})"
    [writing] = spent(notebook.run(save))
    assert 0 < loading < 20 * 5 < writing
    assert spent(notebook.run("spark.range(3).count()")) == []


def test_an_interrupt_stops_a_capped_write(notebook, new_container):
    container = new_container()
    cap = {"enabled": "true", "name": "slow", "targetThroughput": "50"}
    options = container.options({f"throughputControl.{name}": cap[name] for name in cap})
    cell = notebook.start(
        "spark.range(5000).selectExpr('string(id) id', '1 pk')"
        f".write.save(format='cosmos.oltp', mode='append', **{options})"
    )
    notebook.wait_until(lambda: any(" RU" in shown["text/plain"] for shown in cell.history))
    notebook.interrupt(cell)
    # At this cap, a write that went on would add about ten rows a second.
    counts = [-1]
    while counts[-1] != (count := len(container.items())):
        counts.append(count)
        assert len(counts) < 10
        notebook.run("__import__('time').sleep(1)")
