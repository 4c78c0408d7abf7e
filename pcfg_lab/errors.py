"""The errors and the warning that input can cause."""

import os
import sys
import warnings


class PcfgError(ValueError):
    """Something is wrong with the input. The message names the cause."""

    def _render_traceback_(self) -> list[str]:
        """Have IPython show the message alone: the library's call stack would not help."""
        return [f"\x1b[31m{type(self).__name__}\x1b[0m: {self}"]


class GrammarError(PcfgError):
    """A grammar is malformed, or cannot answer the question put to it."""


class TreeError(PcfgError):
    """A tree or a treebank is malformed."""


class FileError(PcfgError):
    """A file cannot be read or written."""


class LimitError(PcfgError):
    """The input is larger than one of `pcfg_lab.limits` allows."""


class PcfgWarning(UserWarning):
    """The input was usable, but is probably not what was meant."""


def warn(message: str) -> None:
    """Issue a `PcfgWarning` that points at the user's line rather than the library's."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, PcfgWarning, stacklevel=level)
