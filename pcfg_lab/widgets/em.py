"""The EM explorer."""

from collections.abc import Iterable
from typing import Any

from ..display.em_steps import EMFrames
from ..display.markup import Size
from ..errors import PcfgError
from ..grammar import Grammar
from ..learning.em import em
from ..learning.em_run import EMRun
from ..sentence import Sentence
from .base import menu, toolbar
from .stepper import Stepper

MAX_SENTENCES = 200  # in the menu


class EMExplorer(Stepper):
    """Steps through the iterations of `run`. The menu `sentence` chooses whose parses are shown."""

    title = "EM explorer"
    invitation = "Run this cell to move through the iterations."

    def __init__(self, run: EMRun, size: Size | None) -> None:
        super().__init__(size, label="Iteration", interval=700)
        self.run = run
        texts = [" ".join(words) or "ε" for words in run.sentences[:MAX_SENTENCES]]
        self.sentence = menu(
            [(f"{k + 1}. {text}", k) for k, text in enumerate(texts)], 0, "The sentence to parse"
        )
        self.sentence.layout.max_width = "26em"
        self.load(EMFrames(run, 0, self.size))
        self.sentence.observe(lambda _: self._update(), "value")
        self.children = [toolbar([*self.controls, self.sentence]), self.message, self.screen]

    def _update(self) -> None:
        with self.reporting():
            self.load(EMFrames(self.run, self.sentence.value, self.size), self.slider.value)


def em_explorer(
    run: EMRun | Grammar,
    sentences: Iterable[Sentence] | None = None,
    size: Size | None = None,
    **options: Any,
) -> EMExplorer:
    """Explore an EM run. Given a grammar and `sentences` instead, run `em` on them first, with its `options`."""
    if isinstance(run, EMRun) and sentences is None and not options:
        return EMExplorer(run, size)
    if isinstance(run, EMRun) or sentences is None:
        raise PcfgError("Write em_explorer(run) for a finished run, or em_explorer(grammar, sentences).")
    return EMExplorer(em(run, sentences, **options), size)
