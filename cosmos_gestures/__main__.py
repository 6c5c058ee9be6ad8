"""The `cosmos-gestures` command, which hands over to the command line in TypeScript."""

import os
import subprocess
import sys

from .home import service_folder
from .node import node_command, node_environment


def main() -> None:
    args = sys.argv[1:]
    if args[:1] == ["lab"]:
        # In this process, so that Ctrl+C and the terminal belong to JupyterLab.
        from jupyterlab.labapp import LabApp

        LabApp.launch_instance(argv=args[1:])
        return
    command, environment = node_command(*args), node_environment(service_folder())
    if os.name == "nt":
        # Windows has no exec that keeps the caller waiting.
        sys.exit(subprocess.call(command, env=environment))
    os.execve(command[0], command, environment)


if __name__ == "__main__":
    main()
