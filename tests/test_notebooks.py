"""What nbval does not check: the lessons' shape, their stored outputs, and their folded solutions."""

import ast
import re
from pathlib import Path

import nbformat
import pytest

import pcfg_lab as pl

FOLDER = Path(__file__).parents[1] / "notebooks"
each_lesson = pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


@each_lesson
def test_a_lesson_has_exercises_with_folded_solutions_and_sound_links(path):
    text = "\n".join(cell.source for cell in cells(path, "markdown"))
    exercises = text.split("### Exercise ")[1:]
    assert len(exercises) >= 3
    assert all("<details><summary>Solution</summary>" in exercise for exercise in exercises)
    for heading in ["**You need:**", "## What you learned", "## What next"]:
        assert heading in text
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (FOLDER / target).exists()
        assert ".." not in target, "a student's work folder holds only the notebooks"


@each_lesson
def test_stored_outputs_can_be_read_with_no_kernel(path):
    code = cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert {output.output_type for cell in code for output in cell.outputs} <= {
        "stream",
        "execute_result",
        "display_data",
    }
    stored = path.read_text("utf-8")
    assert "application/vnd.jupyter.widget" not in stored
    assert not re.search(r"site-packages|ipykernel_\d|/(home|root|Users|tmp)/| at 0x", stored)


@each_lesson
def test_the_solutions_run_and_are_marked_correct(path, monkeypatch, tmp_path):
    """This uses the mini treebank, while nbval uses the Penn sample if it is there."""
    monkeypatch.setenv("PCFG_LAB_TREEBANK", "mini")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}

    def run(source):
        code = ast.parse(source)
        last = (
            code.body.pop().value if code.body and isinstance(code.body[-1], ast.Expr) else ast.Constant(None)
        )
        exec(compile(code, path.name, "exec"), names)
        return eval(compile(ast.fix_missing_locations(ast.Expression(last)), path.name, "eval"), names)

    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            value = run(cell.source)
            assert not (isinstance(value, pl.practice.Feedback) and value.attempted and not value.correct)
        elif "<summary>Solution" in cell.source:
            for block in re.findall(r"```python\n(.*?)```", cell.source, flags=re.S):
                value = run(block)
                assert not isinstance(value, pl.practice.Feedback) or value.correct, value
