"""A Jupyter server for the browser tests. It has no login, so use it for nothing else."""

from jupyterlab.galata import configure_jupyter_server
from traitlets.config import get_config

c = get_config()
configure_jupyter_server(c)
