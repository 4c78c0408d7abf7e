"""A line of passing news in a notebook. Standard error would do, but Jupyter paints it red and never removes it."""

import sys
from typing import Any


def in_notebook() -> bool:
    """Whether this process is a Jupyter kernel."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class StatusLine:
    """A file-like line under the running cell. Each write replaces the last, and a blank one clears it."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self._handle: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        text = text.strip()
        if text and self._handle is None:
            self._handle = display({}, raw=True, display_id=True)  # empty, for tools that ignore updates
        if self._handle is not None:
            self._handle.update({"text/plain": text} if text else {}, raw=True)

    def flush(self) -> None:
        pass
