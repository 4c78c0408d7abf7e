"""The stepper for the conversion to Chomsky normal form."""

import ipywidgets as widgets

from ..display.cnf_steps import CNFFrames
from ..display.markup import Size
from ..grammar import Grammar, as_grammar
from ..parsing.cnf import to_cnf
from .base import toolbar
from .stepper import Editor, Stepper


class CNFStepper(Stepper):
    """Steps through the conversion `cnf`. The box `keep_units` and the `editor` change it."""

    title = "CNF stepper"

    def __init__(self, grammar: Grammar, keep_units: bool, size: Size | None) -> None:
        super().__init__(size, interval=2500)
        self.keep_units = widgets.Checkbox(
            bool(keep_units), description="Keep unit rules", indent=False, layout={"width": "auto"}
        )
        self.editor = Editor(as_grammar(grammar), None, self._update)
        self._convert()
        self.keep_units.observe(lambda _: self._update(), "value")
        controls = toolbar([*self.controls, self.keep_units, self.editor.toggle])
        self.children = [controls, self.editor, self.message, self.screen]

    def _update(self) -> None:
        with self.reporting():
            self._convert()

    def _convert(self) -> None:
        self.cnf = to_cnf(self.editor.read_grammar(), self.keep_units.value)
        self.load(CNFFrames(self.cnf, self.size))


def cnf_stepper(grammar: Grammar, keep_units: bool = False, size: Size | None = None) -> CNFStepper:
    """Convert a grammar one rewrite at a time, each with its reason and its rules before and after."""
    return CNFStepper(grammar, keep_units, size)
