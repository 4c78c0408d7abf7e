"""A student's own copy of the course. Nothing that is already there is ever written over."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path

from .errors import PcfgError
from .formats.files import write_atomic
from .resources import resource

LEDGER = ".pcfg-lab-copies"  # one line for each file handed out: its SHA-256, a space, and its name


@dataclass
class Copies:
    """The files that were `new` to the folder, and the `updates` that were put beside an older copy."""

    new: list[Path] = field(default_factory=list)
    updates: list[Path] = field(default_factory=list)


def copy_course(folder: Path, course: Path | None = None) -> Copies:
    """Copy the notebooks that `folder` lacks.

    When the course has a newer version of one that is there, it arrives once, under a name of its own.
    """
    course = course or resource("notebooks")
    if folder.resolve().is_relative_to(course.resolve()):
        raise PcfgError(f"{folder} is among the course's originals. Name another folder for your copies.")
    if folder.exists() and not folder.is_dir():
        raise PcfgError(f"{folder} is a file. Name a folder for your copies of the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    ledger = folder / LEDGER
    given = ledger.read_text(encoding="utf-8", errors="replace").splitlines() if ledger.exists() else []
    copies = Copies()
    for source in sorted(course.rglob("*.ipynb")):
        name = source.relative_to(course)
        if any(part.startswith(".") for part in name.parts):
            continue
        content, target = source.read_bytes(), folder / name
        digest = hashlib.sha256(content).hexdigest()
        record = f"{digest} {name.as_posix()}"
        update = target.with_stem(f"{target.stem}_updated_{digest[:6]}")
        target.parent.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(target):
            write_atomic(target, content)
            copies.new.append(target)
        elif record not in given and not os.path.lexists(update) and not _holds(target, content):
            write_atomic(update, content)
            copies.updates.append(update)
        if record not in given:
            given.append(record)
    write_atomic(ledger, "\n".join(given) + "\n")
    return copies


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def trust(notebooks: list[Path]) -> None:
    """Let Jupyter show the pictures stored in these notebooks. Only fresh copies of our own are passed in."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for path in notebooks:
        notary.sign(nbformat.read(path, as_version=nbformat.NO_CONVERT))
    notary.store.close()
