"""A walkthrough as a sequence of HTML frames, each drawn when it is asked for."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from .markup import Size, resolve_size


class Frames(ABC):
    """Every frame is a whole picture that needs no style sheet, script or kernel."""

    def __init__(self, size: Size | None = None) -> None:
        self.size = resolve_size(size)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def render(self, index: int) -> str:
        """The HTML of one frame."""

    @property
    def poster(self) -> int:
        """The frame to show where only one can be."""
        return len(self) - 1

    def __iter__(self) -> Iterator[str]:
        return map(self.render, range(len(self)))
