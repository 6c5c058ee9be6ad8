class SparkStartError(RuntimeError):
    """Spark could not start. The message is for the user."""

    def _render_traceback_(self) -> list[str]:
        return [f"{type(self).__name__}: {self}"]
