"""The one hook through which values and results draw themselves in a notebook."""

from typing import Any


class Showable:
    """A value with a picture. `pcfg_lab.display` is imported only when one is shown."""

    __slots__ = ()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        from .display import mimebundle

        return mimebundle(self)
