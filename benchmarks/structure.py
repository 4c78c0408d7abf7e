"""Pereira and Schabes's two experiments: EM from random rules, on raw and on bracketed sentences.

    python benchmarks/structure.py palindromes [--seeds 20] [--iterations 1000]
    python benchmarks/structure.py tags [--seeds 10] [--iterations 75] [--treebank mini]

The data, the seeds and the measures are those of notebook 10, which makes fewer and shorter runs.
"""

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from itertools import accumulate
from statistics import median
from typing import NamedTuple

import pcfg_lab as pl

PUNCTUATION = {",", ".", ":", "``", "''"}
Span = tuple[int, int]


class Example(NamedTuple):
    words: list[str]
    brackets: set[Span]


def brackets_of(tree: pl.Tree) -> set[Span]:
    """The spans that say something: neither one word nor the whole sentence."""
    n = len(tree.leaves())
    return {(i, j) for i, j, _ in tree.spans() if 1 < j - i < n}


def tag_strings(trees: Sequence[pl.Tree]) -> list[Example]:
    """The sentences of 3 to 13 tags, once punctuation is dropped."""
    examples = []
    for tree in trees:
        tags = [tag for tag in tree.tags() if tag not in PUNCTUATION]
        post = [0, *accumulate(tag not in PUNCTUATION for tag in tree.tags())]
        if 3 <= len(tags) <= 13:
            examples.append(Example(tags, {(post[i], post[j]) for i, j, _ in tree.spans()}))
    return examples


def accuracy(guess: Callable[[list[str]], set[Span]], examples: list[Example]) -> float:
    """The share of a binary tree's n - 2 brackets that cross no true one. With no parse, all count as wrong."""
    right = sum(
        not any(i < a < j < b or a < i < b < j for a, b in brackets)
        for words, brackets in examples
        for i, j in guess(words)
    )
    return right / sum(len(words) - 2 for words, _ in examples)


def parser(grammar: pl.Grammar) -> Callable[[list[str]], set[Span]]:
    def guess(words: list[str]) -> set[Span]:
        tree = pl.viterbi(grammar, words, engine="compiled").tree
        return brackets_of(tree) if tree else set()

    return guess


def bits(grammar: pl.Grammar, examples: list[Example]) -> float:
    """The cross-entropy of the bare sentences, in bits a word."""
    sentences = [words for words, _ in examples]
    total = pl.em(grammar, sentences, 0, engine="compiled", progress=False).log_likelihoods[0]
    return -total / math.log(2) / sum(map(len, sentences))


def spread(values: Sequence[float], form: str) -> str:
    return f"{median(values):{form}} ({min(values):{form}} to {max(values):{form}})"


def experiment(
    train: list[Example], test: list[Example], symbols: int, stops: list[int], tol: float, seeds: int
) -> dict[tuple[str, int], list[tuple[float, float]]]:
    """Print a line for each run. Return every seed's bits and accuracy, by kind of text and iteration."""
    sentences, brackets = zip(*train, strict=True)
    vocabulary = sorted({word for words in sentences for word in words})
    print(
        f"{len(train)} sentences of {sum(map(len, sentences)):,} words, from a vocabulary of {len(vocabulary)}."
    )
    print(f"{len(test)} held-out sentences. {symbols} nonterminals.\n")
    results: dict[tuple[str, int], list[tuple[float, float]]] = {}
    for text, given in [("raw", None), ("bracketed", brackets)]:
        for seed in range(seeds):
            start = pl.random_grammar(vocabulary, symbols, seed=seed)
            run = pl.em(start, sentences, stops[-1], tol, brackets=given, engine="compiled", progress=False)
            if run.interrupted:
                raise KeyboardInterrupt
            for stop in stops:
                grammar = run.grammar_at(min(stop, run.iterations))
                figures = bits(grammar, train), accuracy(parser(grammar), test)
                results.setdefault((text, stop), []).append(figures)
            print(
                f"{text}, seed {seed}: {run.iterations} iterations, {figures[0]:.3f} bits, {figures[1]:.1%}",
                flush=True,
            )
    print(
        "\n| Text | Iteration | Bits a word: median (range) | Bracketing accuracy: median (range) |\n|---|---|---|---|"
    )
    for (text, stop), figures_by_seed in results.items():
        entropies, accuracies = zip(*figures_by_seed, strict=True)
        print(f"| {text} | {stop} | {spread(entropies, '.3f')} | {spread(accuracies, '.1%')} |")
    right = accuracy(lambda words: {(i, len(words)) for i in range(1, len(words) - 1)}, test)
    left = accuracy(lambda words: {(0, j) for j in range(2, len(words))}, test)
    print(f"\nRight-branching trees: {right:.1%}. Left-branching trees: {left:.1%}.")
    return results


def palindromes(seeds: int, iterations: int) -> None:
    source = pl.load_grammar("palindromes")
    train, test = (
        [Example(tree.leaves(), brackets_of(tree)) for tree in pl.sample_trees(source, 100, seed=seed)]
        for seed in (1, 2)
    )
    results = experiment(train, test, 5, sorted({min(80, iterations), iterations}), 1e-4, seeds)
    target = bits(source, train)
    print(f"The source grammar: {target:.3f} bits a word.")
    for (text, stop), figures in results.items():
        reached = [f"{share:.0%}" for entropy, share in figures if entropy < target + 0.01]
        print(f"As likely as the source by iteration {stop}, {text}: {len(reached)} of {seeds}", *reached)


def tags(seeds: int, iterations: int, treebank: str) -> None:
    train, dev, test = (tag_strings(pl.load_treebank(treebank, split)) for split in ("train", "dev", "test"))
    experiment(train[:700], dev + test, 15, sorted({0, min(10, iterations), iterations}), 0, seeds)


def main() -> None:
    options = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    options.add_argument("experiment", choices=["palindromes", "tags"])
    options.add_argument("--seeds", type=int, help="how many random starts")
    options.add_argument("--iterations", type=int, help="the most that a run may take")
    options.add_argument("--treebank", default="ptb-sample")
    chosen = options.parse_args()
    if any(number is not None and number < 1 for number in (chosen.seeds, chosen.iterations)):
        options.error("seeds and iterations are counted from 1")
    if chosen.experiment == "palindromes":
        palindromes(chosen.seeds or 20, chosen.iterations or 1000)
    else:
        tags(chosen.seeds or 10, chosen.iterations or 75, chosen.treebank)


if __name__ == "__main__":
    try:
        main()
    except pl.PcfgError as error:
        sys.exit(str(error))
