"""Where linked services, the sandbox and the workspace are kept."""

import os
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir

HOME_VARIABLE = "COSMOS_GESTURES_HOME"
SERVICE_VARIABLE = "COSMOS_GESTURES_SERVICE_HOME"


def home_folder() -> Path:
    chosen = os.environ.get(HOME_VARIABLE)
    home = Path(chosen).expanduser() if chosen else Path(jupyter_data_dir(), "cosmos-gestures")
    return home.resolve()


def workspace_folder() -> Path:
    return home_folder() / "workspace"


def service_folder() -> Path:
    """Where the service says how to reach it. A run with `--sandbox` has a service of its own."""
    return Path(os.environ.get(SERVICE_VARIABLE) or home_folder())
