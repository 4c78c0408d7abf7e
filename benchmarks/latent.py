"""The accuracy and speed of `train(trees, splits=n)`, from words, on sentences of at most 40 words.

    python benchmarks/latent.py                   # train on the train split, score on dev: for tuning
    python benchmarks/latent.py --test            # train on train and dev, score on test: for reporting
    python benchmarks/latent.py --grammars 4      # a product of four grammars

Each seed is trained once, and scored after every round. Times are the CPU seconds of this process, with one
job and a warm engine. With --test on the Penn sample, the exit code is 1 if any seed misses a target.
"""

import argparse
import statistics
import sys
import time

from accuracy import load_splits, row

import pcfg_lab as pl

LEAST_F1, MOST_SECONDS, LEAST_SPEED = 83.0, 300, 10


def score(parser: pl.Parser, gold: list[pl.Tree]) -> tuple[float, float, str]:
    """F1, sentences a second, and the other figures as text."""
    began = time.process_time()
    parses = parser.parse_all([tree.leaves() for tree in gold], progress=False)
    speed = len(gold) / (time.process_time() - began)
    scores = pl.parseval(gold, parses)
    shares = (scores.precision, scores.recall, scores.exact_match, scores.tagging)
    counts = (sum(tree.fallback for tree in parses), scores.errors)
    return 100 * scores.f1, speed, " | ".join([*(f"{100 * x:.1f}" for x in shares), *map(str, counts)])


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("--treebank", choices=["ptb-sample", "mini"], default="ptb-sample")
    options.add_argument("--test", action="store_true")
    options.add_argument("--splits", type=int, choices=range(1, 9), default=4)
    options.add_argument("--grammars", type=int, default=1)
    options.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    options.add_argument("--last", action="store_true", help="score only the last round")
    given = options.parse_args()
    training, gold = load_splits(given.treebank, given.test)
    pl.train(training[:20], splits=2, progress=False).parse(training[0].leaves())  # warm the engine

    heading = "Seed,Round,Subsymbols,F1,Precision,Recall,Exact,Tagging,Fallbacks,Unscored,Sentences/s,Training CPU s"
    row(*heading.split(","))
    row(*["---"] * 12)
    finals, missed = [], False
    for seed in given.seeds:
        began = time.process_time()
        parser = pl.train(training, splits=given.splits, grammars=given.grammars, seed=seed, progress=False)
        seconds, last = time.process_time() - began, parser.model.splits
        for splits in range(last if given.last else 0, last + 1):
            model = parser.model.after(splits)
            f1, speed, others = score(parser.with_model(model), gold)
            took = f"{seconds:.0f}" if splits == last else ""
            row(seed, splits, sum(model.sizes.values()), f"{f1:.1f}", others, f"{speed:.0f}", took)
        finals.append(f1)
        missed |= f1 < LEAST_F1 or seconds > MOST_SECONDS or speed < LEAST_SPEED
    print(f"\nF1: mean {statistics.mean(finals):.1f}, from {min(finals):.1f} to {max(finals):.1f}")
    return int(given.test and given.treebank == "ptb-sample" and missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except pl.PcfgError as error:
        sys.exit(f"error: {error}")
