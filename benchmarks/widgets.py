"""How long the kernel takes to redraw a widget after one move of a control. The target is 100 ms.

    python benchmarks/widgets.py

Times are CPU times, and leave out the browser. The exit code is 1 if any redraw misses the target.
"""

import gc
import statistics
import sys
import time
from collections import defaultdict
from functools import partial

import ipywidgets

import pcfg_lab as pl

TARGET = 100  # milliseconds
NAMES = ["pilot", "sushi", "elephant", "film", "astronomers", "flights", "dinner", "pizza", "telescope"]
LONG = "I prefer the flight from Houston to NWA on a meal flight"


def milliseconds(action):
    start = time.process_time()
    action()
    return 1000 * (time.process_time() - start)


def steps(widget):
    return [milliseconds(widget.forward.click) for _ in range(widget.slider.max)]


def main():
    times = defaultdict(list)
    cases = [(name, pl.example_sentences(name)[0], "") for name in NAMES] + [("flights", LONG, ", 12 words")]
    for name, sentence, suffix in cases:
        ipywidgets.Widget.close_all()  # or the garbage collector would spend its time on hundreds of old widgets
        gc.collect()
        grammar = pl.load_grammar(name).normalized()
        for kind in ("count", "viterbi", "inside", "outside"):
            for by in ("cell", "split"):
                widget = pl.widgets.chart_stepper(grammar, sentence, kind, by)
                times["chart step" + suffix] += steps(widget)
            entries = [(i, j, A) for i, j in widget.chart for A in widget.chart[i, j]]
            times["choosing an entry" + suffix] += [milliseconds(partial(widget.choose, *e)) for e in entries]
        times["CNF step"] += steps(pl.widgets.cnf_stepper(grammar))
        slider = pl.widgets.probability_sliders(grammar, sentence).sliders[0]
        times["slider" + suffix] += [
            milliseconds(partial(setattr, slider, "value", k / 20)) for k in range(21)
        ]
        times["EM step" + suffix] += steps(pl.widgets.em_explorer(grammar, [sentence], iterations=10, tol=0))
    print(f"{'move':30}{'moves':>7}{'median ms':>11}{'worst ms':>10}")
    for move, values in times.items():
        print(f"{move:30}{len(values):7}{statistics.median(values):11.1f}{max(values):10.1f}")
    return any(max(values) > TARGET for values in times.values())


if __name__ == "__main__":
    sys.exit(main())
