"""Finding and reading lessons: the course's own, or a lecturer's edited copies."""

import re
from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..errors import FileError, PcfgError
from ..formats.files import read_text
from ..resources import resource


def find_lessons(names: Sequence[str]) -> list[Path]:
    """The notebooks that these files, folders and lesson numbers stand for. No name stands for the whole course."""
    course = resource("notebooks")
    found: dict[str, Path] = {}
    for name in names or [str(course)]:
        path = Path(name).expanduser()
        if path.is_dir():
            paths = sorted(path.glob("[!.]*.ipynb"))
        elif path.exists():
            paths = [path]
        else:
            paths = [p for p in course.glob("*.ipynb") if name.zfill(2) in (p.name, p.stem, p.stem[:2])]
        if not paths:
            raise FileError(f"{name} is not a notebook, a folder with notebooks in it, or a lesson's number.")
        for path in paths:
            if not found.setdefault(path.stem, path).samefile(path):
                raise PcfgError(
                    f"{found[path.stem]} and {path} have the same name. Build them into separate folders."
                )
    return list(found.values())


def read_lesson(path: Path) -> NotebookNode:
    """The notebook in a file."""
    text = read_text(path)
    try:
        notebook: NotebookNode = nbformat.reads(text, as_version=4)
        nbformat.validate(notebook)
    except (ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError) as error:
        raise FileError(f"{path} is not a sound notebook: {str(error).splitlines()[0]}") from None
    return notebook


def title_of(notebook: NotebookNode) -> str | None:
    """The first heading of the top level."""
    headings = (
        re.match(r"\s*# +(.+)", cell.source) for cell in notebook.cells if cell.cell_type == "markdown"
    )
    return next((heading[1].strip() for heading in headings if heading), None)


def slide_type(cell: NotebookNode) -> str:
    """One of slide, subslide, fragment, skip and notes, or "-" for a cell that continues the slide."""
    return str(cell.metadata.get("slideshow", {}).get("slide_type") or "-")
