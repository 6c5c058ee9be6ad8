"""`%run` as the platforms have it. Scripts are left to IPython's own."""

from __future__ import annotations

import json
import re
from pathlib import Path

from .errors import CellError
from .notebookfiles import is_notebook
from .notebooks import Notebooks

_TARGET = re.compile(r"""\s*(?:"([^"]+)"|'([^']+)'|([^-{$\s"'].*?)\s*(?=$|\{|\$\w+\s*=))""")
_WIDGET = re.compile(r"""\$(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))\s*""")


def on_one_line(code: str) -> str:
    """The platforms let the path and the parameters follow on later lines."""
    if re.match(r"%run[ \t]*\n|%run\s[^\n]*(\n\s*[{$]|\{[^}\n]*\n)", code):
        return re.sub(r"\s*\n\s*", " ", code.strip())
    return code


def run_notebook(line: str, notebooks: Notebooks) -> bool:
    """Run the notebook that the line names. Return false if the line is for IPython's `%run`."""
    target = _TARGET.match(line)
    if not target:
        return False
    name = target[1] or target[2] or target[3]
    if _is_script(line, name, notebooks.current.folder):
        return False
    rest = line[target.end() :].strip()
    if rest.startswith("{"):
        try:
            variables = json.loads(rest)
        except ValueError as error:
            raise CellError("UsageError", f"%run's parameters are not JSON: {error}") from None
        notebooks.include(name, variables, {})
    elif _WIDGET.sub("", rest):
        raise CellError("UsageError", 'Write the parameters as {"name": 1}, or as $name="1".')
    else:
        widgets = {found[0]: "".join(found[1:]) for found in _WIDGET.findall(rest)}
        notebooks.include(name, {}, widgets)
    return True


def _is_script(line: str, name: str, folder: Path) -> bool:
    # IPython takes further words as the script's arguments, and expands variables.
    first = name if line.lstrip()[0] in "\"'" else name.split()[0]
    if "$" in first or re.match(r"\s*\S*\{\w+\}", line):
        return True
    for path in [Path(first).expanduser(), Path(f"{first}.py").expanduser()]:
        if path.is_file():
            return not is_notebook(path)
    return first.endswith((".py", ".ipy")) and not is_notebook(folder / first)
