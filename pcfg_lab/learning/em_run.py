"""The record of an EM run, with every iteration kept."""

from collections.abc import Sequence

from ..errors import PcfgError
from ..grammar import Grammar
from ..parsing.expectation import RuleCounts
from ..showable import Showable


def with_probabilities(grammar: Grammar, probs: Sequence[float]) -> Grammar:
    """The grammar's rules, in order, with these probabilities."""
    return Grammar((rule.with_prob(p) for rule, p in zip(grammar.rules, probs, strict=True)), grammar.start)


class EMRun(Showable):
    """Iteration 0 is the starting grammar, and iteration t is the grammar after t M-steps.

    `log_likelihoods[t]` is the natural log-likelihood of the corpus at iteration t. `sentences` are the distinct
    sentences that count towards it, and `skipped` those that had no parse. `converged` tells whether the
    likelihood settled, and `interrupted` whether the user stopped the run.
    """

    def __init__(
        self, grammar: Grammar, sentences: list[tuple[str, ...]], skipped: list[tuple[str, ...]]
    ) -> None:
        self.sentences, self.skipped = sentences, skipped
        self.log_likelihoods: list[float] = []
        self.converged = self.interrupted = False
        self._rules = grammar
        self._probs: list[Sequence[float]] = []
        self._counts: list[Sequence[float]] = []
        self._last: tuple[int, Grammar] = (0, grammar)

    def record(self, probs: Sequence[float], counts: Sequence[float], log_likelihood: float) -> None:
        """Add an iteration. Only numbers are kept: a grammar is built when it is asked for."""
        self._probs.append(probs)
        self._counts.append(counts)
        self.log_likelihoods.append(log_likelihood)

    @property
    def iterations(self) -> int:
        """The number of M-steps made."""
        return len(self.log_likelihoods) - 1

    @property
    def grammar(self) -> Grammar:
        """The grammar that EM ended with."""
        return self.grammar_at(self.iterations)

    def grammar_at(self, iteration: int) -> Grammar:
        """The grammar after so many M-steps."""
        if iteration not in range(-self.iterations - 1, self.iterations + 1):
            raise PcfgError(f"The run has iterations 0 to {self.iterations}, so there is no {iteration!r}.")
        if self._last[0] != iteration:
            self._last = iteration, with_probabilities(self._rules, self._probs[iteration])
        return self._last[1]

    def counts_at(self, iteration: int) -> RuleCounts:
        """The expected counts under `grammar_at(iteration)`, from which the next grammar is made."""
        return RuleCounts(self.grammar_at(iteration), self._counts[iteration])

    def __repr__(self) -> str:
        first, last = self.log_likelihoods[0], self.log_likelihoods[-1]
        ending = ", converged" if self.converged else ", interrupted" if self.interrupted else ""
        return f"<EM run: log-likelihood {first:.6f} to {last:.6f} by iteration {self.iterations}{ending}>"
