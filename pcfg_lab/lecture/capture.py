"""An IPython extension for the kernel that runs a lesson for its deck."""

from typing import Any

FRAMES = "application/vnd.pcfg-lab.frames+json"


def load_ipython_extension(shell: Any) -> None:
    """Display a widget as its frames, or as its still picture if it has none."""
    from ..widgets.base import Panel

    def frames(widget: Any) -> dict[str, Any]:
        found = widget.frames() if hasattr(widget, "frames") else [widget.still()]
        return {FRAMES: {"frames": found}, "text/plain": repr(widget)}

    shell.display_formatter.mimebundle_formatter.for_type(Panel, frames)
