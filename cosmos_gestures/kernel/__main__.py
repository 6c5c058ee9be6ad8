"""`python -m cosmos_gestures.kernel`: ipykernel with the extension loaded."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # Files beside the notebook must not stand in for our imports. IPython adds the folder back.
    if sys.path[0] == "" or Path(sys.path[0]) == Path.cwd():
        del sys.path[0]

    from .app import KernelApp

    KernelApp.launch_instance()
