"""The two spreadsheets: the marks, which are only written, and the written answers, which the instructor fills in."""

import csv
import hashlib
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..errors import PcfgError
from ..formats.files import read_text
from .course import Assignment, Part
from .marking import Report

WRITTEN_COLUMNS = ("part", "student", "answer", "mark", "out of", "comment", "key")
MOST_CHARACTERS = 30_000  # a cell of Excel holds 32,767
_EARLIER = "[An earlier answer, whose mark does not count now.] "
# Where a spreadsheet may take a cell to begin: also after a semicolon or a tab, if that is its delimiter.
_FORMULA = r"(?=(?:[^\S\t\r\n]|\")*[-=+@－＝＋＠])"
_START = r"(^|[;\t\r\n])"


def defuse(text: str) -> str:
    """Text that no spreadsheet will run as a formula.

    >>> print(defuse("=1+1"), defuse("ann;@SUM(A1)"), defuse("ann-marie"))
    '=1+1 ann;'@SUM(A1) ann-marie
    """
    return re.sub(_START + _FORMULA, r"\1'", re.sub(r"[\0-\x08\x0b\x0c\x0e-\x1f]", " ", text).lstrip())


def number(mark: float | None) -> str:
    return "pending" if mark is None else f"{mark:g}"


def marks_sheet(assignment: Assignment, reports: Sequence[Report]) -> str:
    parts = assignment.parts
    rows = [["student", "status", "total", "out of", "so far", *(part.name for part in parts), "notes"]]
    for report in reports:
        status = "not graded" if not report.graded else "see notes" if report.notes else "ok"
        marks = [number(report.marks[part.name]) for part in parts]
        total = number(None if report.pending else report.total)
        out_of = number(sum(part.points for part in parts))
        rows.append(
            [report.student, status, total, out_of, number(report.total), *marks, " | ".join(report.notes)]
        )
    return _csv(rows)


def read_written(path: Path, assignment: Assignment) -> dict[str, dict[str, str]]:
    """The rows that the instructor has filled in, by key, from the file as any spreadsheet may have saved it."""
    if not path.exists():
        return {}
    text = re.sub(r"^sep=.\r?\n", "", read_text(path))
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    rows = csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter, restval="")
    if missing := [column for column in WRITTEN_COLUMNS if column not in (rows.fieldnames or ())]:
        raise PcfgError(f"{path} has lost its column {missing[0]!r}. Put it back, or move the file away.")
    points = {part.name: part.points for part in assignment.parts}
    filled: dict[str, dict[str, str]] = {}
    for line, found in enumerate(rows, 2):
        row = {c: re.sub(_START + "'" + _FORMULA, r"\1", found[c]).strip() for c in WRITTEN_COLUMNS}
        if not (row["mark"] or row["comment"]):
            continue
        where = f"Row {line} of {path} ({row['student']}, {row['part']})"
        if not re.fullmatch(r"k1-[0-9a-f]{16}", row["key"]):
            raise PcfgError(f"{where} has a mark or a comment, but no key to say which answer it is for.")
        row["mark"] = row["mark"].replace(",", ".")
        most = points.get(row["part"], float("inf"))
        if row["mark"] and not (re.fullmatch(r"\d+\.?\d*|\.\d+", row["mark"]) and float(row["mark"]) <= most):
            raise PcfgError(f"{where} has the mark {found['mark']!r}. Give a number from 0 to {most:g}.")
        if filled.setdefault(row["key"], row) != row:
            raise PcfgError(
                f"{where} marks an answer that an earlier row marks differently. Delete one of them."
            )
    return filled


def enter_written(
    assignment: Assignment, reports: Sequence[Report], filled: dict[str, dict[str, str]]
) -> str:
    """Put the instructor's marks into the reports, and return the new sheet. No row that was filled in is lost."""
    rows, unused = [list(WRITTEN_COLUMNS)], dict(filled)
    for part in (part for part in assignment.parts if part.is_written):
        rows.append([part.name, "(model answer)", _guide(part), "", number(part.points), "", ""])
        for report in (report for report in reports if report.marks[part.name] is None):
            answer = report.answers.get(part.name, "[See the notebook.]")
            key = _key(part, report.student, answer)
            row = unused.pop(key, {"mark": "", "comment": ""})
            report.marks[part.name] = float(row["mark"]) if row["mark"] else None
            report.comments[part.name] = row["comment"]
            rows.append(
                [part.name, report.student, answer, row["mark"], number(part.points), row["comment"], key]
            )
    for row in unused.values():
        row = row | {"answer": _EARLIER + row["answer"].removeprefix(_EARLIER)}
        rows.append([row[column] for column in WRITTEN_COLUMNS])
    return _csv(rows)


def _key(part: Part, student: str, answer: str) -> str:
    """What ties a mark to an answer. The id cannot: a spreadsheet turns 007 into 7."""
    identity = ascii((part.name, student, answer.split()))
    return f"k1-{hashlib.sha256(identity.encode()).hexdigest()[:16]}"


def _guide(part: Part) -> str:
    return re.sub(r"(?m)^.*(BEGIN|END) (SOLUTION|MARK SCHEME).*\n?", "", part.cell.source).strip()


def _csv(rows: Iterable[Sequence[str]]) -> str:
    stream = io.StringIO()
    cut = " [Cut short: see the feedback page.]"
    csv.writer(stream).writerows(
        [defuse(text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + cut) for text in row]
        for row in rows
    )
    return "\N{BYTE ORDER MARK}" + stream.getvalue()  # without it, Excel misreads every accent
