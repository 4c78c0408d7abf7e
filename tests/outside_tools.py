"""Programs that some tests need and that pip does not install. CI has them all, so there none may be missing."""

import os
import shutil
import subprocess

import pytest


def require(what, found):
    if not found:
        reason = f"needs {what}, which is not installed"
        (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(reason)


def pdf_text(path):
    require("pdftotext (Debian: poppler-utils)", shutil.which("pdftotext"))
    return subprocess.run(
        ["pdftotext", "-layout", path, "-"], capture_output=True, encoding="utf-8", check=True
    ).stdout


def compile_latex(path):
    """Run pdflatex, and return the PDF. Nothing may stick out of the page."""
    require("pdflatex", shutil.which("pdflatex"))
    found = subprocess.run(
        ["kpsewhich", "forest.sty", "standalone.cls", "adjustbox.sty"], capture_output=True
    )
    require("LaTeX's forest, standalone and adjustbox", len(found.stdout.splitlines()) == 3)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-jobname=compiled", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout
    return path.with_name("compiled.pdf")
