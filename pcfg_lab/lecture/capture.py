"""An IPython extension for the kernel that runs a lesson for its deck."""

from typing import Any

FRAMES = "application/vnd.pcfg-lab.frames+json"


def load_ipython_extension(shell: Any) -> None:
    """Display a widget as its frames, or as its still picture if it has none."""
    from ..widgets.base import Panel

    def frames(widget: Panel) -> dict[str, Any]:
        return {FRAMES: {"frames": widget.frames()}, "text/plain": repr(widget)}

    shell.display_formatter.mimebundle_formatter.for_type(Panel, frames)
