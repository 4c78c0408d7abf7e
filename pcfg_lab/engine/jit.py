"""The decorator that turns a Python function into machine code."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast, overload

import numba
from numba.core import event

from .status import StatusLine, in_notebook

F = TypeVar("F", bound=Callable[..., Any])


class _Notice(event.Listener):
    """Explains the wait. Numba calls it only for a function that is not in its cache, and one thread at a time."""

    def __init__(self) -> None:
        self.cached: dict[object, bool] = {}
        self.outermost: object = None
        self.line, self.printed = StatusLine(), False

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        if dispatcher not in self.cached or self.outermost is not None:
            return
        self.outermost = dispatcher
        message = "Compiling the engine, which takes some seconds. " + (
            "Later sessions will not need to."
            if self.cached[dispatcher]
            else "To keep the result for later sessions, set NUMBA_CACHE_DIR to a folder you can write to."
        )
        if in_notebook():
            self.line.write(message)
        elif not self.printed:
            self.printed = True
            print(message, file=sys.stderr, flush=True)

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"] is self.outermost:
            self.line.write("")
            self.outermost, self.line = None, StatusLine()


_notice = _Notice()
event.register("numba:compile", _notice)


@overload
def kernel(function: F, /) -> F: ...
@overload
def kernel(**options: Any) -> Callable[[F], F]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """`@kernel` or `@kernel(**options)`: `numba.njit`, free of the GIL, and cached on disk where possible."""

    def decorate(function: F) -> F:
        settings = {"nogil": True, "error_model": "numpy", **options}
        try:
            compiled, cached = numba.njit(cache=True, **settings)(function), True
        except RuntimeError:  # numba found no folder that it may write to
            compiled, cached = numba.njit(**settings)(function), False
        _notice.cached[compiled] = cached
        return cast(F, compiled)

    return decorate(function) if function else decorate
