"""By-hand problems on given trees: a tree's probability, estimating by counting, and PARSEVAL."""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from ..errors import PcfgError, TreeError
from ..grammar import Grammar, Rule, as_grammar
from ..learning.estimation import estimate
from ..learning.scoring import brackets, scored_parts
from ..tree import Tree, as_tree
from ..wording import joined, plural
from .base import NUMBERS, Entries, Field, Suspect, as_mapping
from .feedback import Solution, Step, Unreadable, brief
from .number_problem import NumberProblem, Numbers, by_rule, ratio, show_ratio
from .numbers import fraction, read_number, show, show_product
from .recurrence import ONE, ZERO, rule_text


class TreeProbabilityProblem(NumberProblem):
    kind = "tree_probability"
    title = "Find the probability of a tree"
    statement = f"What probability does the grammar give this tree? {NUMBERS}"
    fields = (Field("probability", "P(tree)"),)
    _required = ("probability",)
    grammar: Grammar

    def __init__(self, grammar: Grammar, tree: Tree) -> None:
        self.grammar, tree = as_grammar(grammar), as_tree(tree)
        self.trees, self._rules = (("The tree", tree),), tree.rules()
        self._true = {"probability": self._product(self._rules)}

    def _p(self, rule: Rule) -> Fraction:
        return fraction(self.grammar.probability(rule))

    def _product(self, rules: Iterable[Rule]) -> Fraction:
        return math.prod(map(self._p, rules), start=ONE)

    def _name(self, key: Any) -> str:
        return "The probability"

    def _advice(self, key: Any) -> str:
        return (
            f"The tree uses {plural(len(self._rules), 'rule')}, one at each label. List them, then multiply."
        )

    def _suspects(self, key: Any, theirs: Numbers) -> Iterator[Suspect]:
        rules, true = self._rules, self._true[key]
        yield (
            "added_for_multiplied",
            "The rules' probabilities are added. A tree needs all of its rules, so they multiply.",
            sum(map(self._p, rules), ZERO),
        )
        yield (
            "lexical_rules_omitted",
            "The rules that give the words are left out. They have probabilities too.",
            self._product(rule for rule in rules if not rule.is_lexical),
        )
        yield (
            "rule_probability_omitted",
            "Only the rules that give the words are counted. Every label in the tree has a rule.",
            self._product(rule for rule in rules if rule.is_lexical),
        )
        message = "A rule that is used more than once is counted only once. Each use gives a factor."
        yield "repeat_counted_once", message, self._product(set(rules))
        if not true:
            message = "One of the tree's rules is not in the grammar. What probability does that rule have?"
            yield "missing_rule_ignored", message, self._product(filter(self._p, rules))
        for p in dict.fromkeys(p for p in map(self._p, rules) if p not in (0, 1, Fraction(1, 10))):
            names = joined(dict.fromkeys(rule_text(rule) for rule in rules if self._p(rule) == p), "or")
            yield (
                "factor_missed",
                f"A factor {show(p)} is missing. Did you count each use of {names}?",
                true / p,
            )
            yield (
                "factor_repeated",
                f"There is a factor {show(p)} too many. Count the uses of {names}.",
                true * p,
            )

    def solution(self) -> Solution:
        lines = tuple(f"{rule_text(rule)}: {show(self._p(rule))}" for rule in self._rules)
        product = f"P(tree) = {show_product(map(self._p, self._rules))}"
        return Solution(
            (Step("List the rule at each label, from the top", lines), Step("Multiply", (product,)))
        )

    def _hints(self, key: Hashable) -> list[str]:
        return [
            "Each label in the tree, with its children, is one use of a rule. Multiply their probabilities.",
            f"There are {len(self._rules)} factors. The rules that give the words count, and so does each repeat.",
            f"The rules are {joined(map(rule_text, self._rules))}.",
        ]


class EstimateProblem(NumberProblem):
    kind = "estimate"
    title = "Estimate a PCFG from trees"

    def __init__(self, trees: Iterable[Tree], symbols: Collection[str] | None = None) -> None:
        trees = trees if isinstance(trees, Tree | str) else list(trees)
        self._grammar = estimate(trees)
        self._bank = [Counter(as_tree(tree).rules()) for tree in trees]
        self.trees = tuple((f"Tree {n}", as_tree(tree)) for n, tree in enumerate(trees, 1))
        self._counts = counts = sum(self._bank, Counter[Rule]())
        sides = Counter(rule.lhs for rule in counts)
        asked = [A for A in sides if (sides[A] > 1 if symbols is None else A in symbols)]
        if not asked:
            raise PcfgError(
                "There is nothing to estimate: none of the symbols asked about has a choice of rules."
            )
        self._rules = {rule_text(rule): rule for A in sides for rule in counts if rule.lhs == A}
        self._true = {key: ratio(counts[rule], self._total(rule.lhs)) for key, rule in self._rules.items()}
        self.fields = tuple(Field(key, key, r.lhs) for key, r in self._rules.items() if r.lhs in asked)
        self._required = {field.key for field in self.fields}
        self.statement = (
            f"Take these trees as a treebank. Find the relative-frequency estimate of each rule for {joined(asked)}. "
            f"{NUMBERS}"
        )

    def _total(self, A: str) -> int:
        return sum(n for rule, n in self._counts.items() if rule.lhs == A)

    def assemble(self, entries: Entries) -> Any:
        return dict(entries)

    def _entries(self, answer: Any) -> Entries:
        return {rule_text(rule): entry for rule, entry in by_rule(answer, self._grammar).items()}

    def _name(self, key: Any) -> str:
        return f"The probability of {key}"

    def _follow(self, key: Any, theirs: Numbers) -> Fraction:
        """A miscounted total is a slip in the first rule of its left side, and is carried into the others."""
        rule = self._rules[key]
        for other, earlier in self._rules.items():
            if earlier == rule:
                break
            if earlier.lhs == rule.lhs and theirs[other] != self._true[other]:
                total = ratio(self._counts[earlier], theirs[other])
                if abs(abs(total - self._total(rule.lhs)) - 1) < 0.05 and total > 0.5:
                    return ratio(self._counts[rule], round(total))
        return self._true[key]

    def _advice(self, key: Any) -> str:
        return f"Count its uses again, and the nodes labelled {self._rules[key].lhs}."

    def _suspects(self, key: Any, theirs: Numbers) -> Iterator[Suspect]:
        rule, counts = self._rules[key], self._counts
        A, n, total = rule.lhs, counts[rule], self._total(rule.lhs)
        right = "Divide by the number of nodes with the rule's left side."
        siblings = [other for other in counts if other.lhs == A]
        for what, below in {
            "the uses of all the rules": counts.total(),
            "the uses of all the rules above the words": sum(
                k for r, k in counts.items() if not r.is_lexical
            ),
            "the number of trees": len(self._bank),
        }.items():
            yield "wrong_normaliser", f"The count is divided by {what}. {right}", ratio(n, below)
        yield "not_normalised", f"That is the count itself. {right}", Fraction(n)
        per_tree = {other: sum(other in tree for tree in self._bank) for other in siblings}
        message = "A rule that a tree uses twice is counted once. Every use counts."
        yield "repeat_counted_once", message, ratio(per_tree[rule], sum(per_tree.values()))
        message = "The rules get equal shares. A rule that is used more often should get more."
        yield "counts_ignored", message, ratio(1, len(siblings))
        yield (
            "wrong_normaliser",
            f"The count is divided by the number of different rules. {right}",
            ratio(n, len(siblings)),
        )
        for off in (-1, 1):
            message = f"The number of {A} nodes seems to be out by one. Count them again, nested ones too."
            yield "miscounted", message, ratio(n, total + off)
            for below in (total, total + off):
                yield "miscounted", f"The count of {key} seems to be out by one.", ratio(n + off, below)

    def _line(self, key: Any) -> str:
        rule = self._rules[key]
        uses = " + ".join(str(tree[rule]) for tree in self._bank)
        return f"{key} is used {uses} times: {show_ratio(self._counts[rule], self._total(rule.lhs))}"

    def solution(self) -> Solution:
        return Solution(
            tuple(
                Step(
                    f"The trees have {plural(self._total(A), 'node')} labelled {A}",
                    tuple(self._line(field.key) for field in self.fields if field.group == A),
                )
                for A in dict.fromkeys(field.group for field in self.fields)
            )
        )

    def _hints(self, key: Hashable) -> list[str]:
        name = str(key or self.fields[0].key)
        A = self._rules[name].lhs
        return [
            "Go through every node, and tally its rule. Divide each tally by the total for the same left side.",
            f"The trees have {plural(self._total(A), 'node')} labelled {A}. The rules for {A} must sum to 1.",
            f"Tree by tree, {self._line(name)}.",
        ]


_SCORES = {
    "gold": "The number of gold brackets",
    "predicted": "The number of predicted brackets",
    "matched": "The number of matching brackets",
    "precision": "Precision",
    "recall": "Recall",
    "f1": "F1",
}


class ParsevalProblem(NumberProblem):
    kind = "parseval"
    title = "Score a parse with PARSEVAL"
    statement = (
        "Score the predicted tree against the gold tree. A bracket is a phrase's label with its span; the tags "
        f"just above the words do not count, nor do TOP and punctuation. {NUMBERS}"
    )
    fields = tuple(
        Field(key, label, "Brackets" if n < 3 else "Scores")
        for n, (key, label) in enumerate(
            zip(
                _SCORES,
                ["In the gold tree", "In the predicted tree", "In both", "Precision", "Recall", "F1"],
                strict=True,
            )
        )
    )
    _required = tuple(_SCORES)

    def __init__(self, gold: Tree, predicted: Tree) -> None:
        gold, predicted = as_tree(gold), as_tree(predicted)
        if scored_parts(gold).words != scored_parts(predicted).words:
            raise TreeError("The gold tree and the predicted tree must have the same words.")
        self.trees = (("Gold", gold), ("Predicted", predicted))
        self._gold, self._predicted = Counter(brackets(gold)), Counter(brackets(predicted))
        if not self._gold:
            raise TreeError("The gold tree has no phrase above its tags, so there is nothing to score.")
        sizes = [self._gold, self._predicted, self._gold & self._predicted]
        numbers = {key: Fraction(found.total()) for key, found in zip(_SCORES, sizes, strict=False)}
        for key in ("precision", "recall", "f1"):
            numbers[key] = self._follow(key, numbers)
        self._true = numbers

    def _entries(self, answer: Any) -> Entries:
        entries = {str(k).lower(): entry for k, entry in as_mapping(answer, '{"precision": "4/6"}').items()}
        if unknown := [key for key in entries if key not in _SCORES]:
            raise Unreadable(f"The keys are {joined(_SCORES)}, not {brief(unknown[0])}.")
        return dict(entries.items())

    def _read(self, key: Any, entry: Any) -> Fraction:
        number = read_number(entry)
        return number / 100 if key in ("precision", "recall", "f1") and 5 < number <= 100 else number

    def _name(self, key: Any) -> str:
        return _SCORES[key]

    def _follow(self, key: Any, theirs: Numbers) -> Fraction:
        if key == "f1":
            return ratio(2 * theirs["precision"] * theirs["recall"], theirs["precision"] + theirs["recall"])
        if key in ("precision", "recall"):
            return ratio(theirs["matched"], theirs["predicted" if key == "precision" else "gold"])
        extra = theirs["gold"] - self._true["gold"]  # brackets counted wrongly, but alike in both trees
        alike = key == "predicted" or extra == theirs["predicted"] - self._true["predicted"]
        tags = len(scored_parts(self.trees[0][1]).tags)
        return self._true[key] + (extra if key != "gold" and alike and extra in (-1, tags) else 0)

    def _advice(self, key: Any) -> str:
        return {
            "matched": "A bracket matches if the other tree has the same label over the same words.",
            "precision": "It is the share of the predicted brackets that match.",
            "recall": "It is the share of the gold brackets that match.",
            "f1": "It is 2 × precision × recall / (precision + recall).",
        }.get(key, "List each phrase with its span, and count again.")

    def _suspects(self, key: Any, theirs: Numbers) -> Iterator[Suspect]:
        true, P, R = self._true[key], theirs["precision"], theirs["recall"]
        if key == "f1":
            yield "arithmetic_mean", f"That is the plain average. {self._advice(key)}", (P + R) / 2
            yield "factor_missed", f"The factor 2 is missing. {self._advice(key)}", ratio(P * R, P + R)
        elif key in ("precision", "recall"):
            message = "Precision and recall are swapped. Precision divides by what was predicted, recall by the gold."
            yield (
                "precision_recall_swapped",
                message,
                self._follow({"recall": "precision"}.get(key, "recall"), theirs),
            )
        else:
            tags = len(scored_parts(self.trees[0][1]).tags)
            yield (
                "tags_counted",
                "The tags just above the words are counted. They are not brackets.",
                true + tags,
            )
            if key == "matched":
                spans = [Counter(b[:2] for b in found.elements()) for found in (self._gold, self._predicted)]
                message = "A span is counted although its labels differ. The label must match too."
                yield "labels_ignored", message, Fraction((spans[0] & spans[1]).total())
                labels = [Counter(b[2] for b in found.elements()) for found in (self._gold, self._predicted)]
                message = "A label is counted although its spans differ. The words must match too."
                yield "spans_ignored", message, Fraction((labels[0] & labels[1]).total())
            yield "miscounted", "One is missing. The root counts, and so does a phrase of one word.", true - 1

    def _lines(self) -> dict[str, str]:
        both, n = self._gold & self._predicted, self._true
        lines = {
            key: f"{found.total()}: "
            + (", ".join(f"{A} [{i}, {j}]" for i, j, A in found.elements()) or "none")
            for key, found in {"gold": self._gold, "predicted": self._predicted, "matched": both}.items()
        }
        return {key: f"{_SCORES[key]} is {line}" for key, line in lines.items()} | {
            "precision": f"Precision = matched / predicted = {show_ratio(n['matched'], n['predicted'])}",
            "recall": f"Recall = matched / gold = {show_ratio(n['matched'], n['gold'])}",
            "f1": "F1 = 2PR / (P + R) = 2 × matched / (gold + predicted) = "
            + show_ratio(2 * n["matched"], n["gold"] + n["predicted"]),
        }

    def solution(self) -> Solution:
        lines = tuple(self._lines().values())
        return Solution((Step("List the brackets", lines[:3]), Step("Divide", lines[3:])))

    def _hints(self, key: Hashable) -> list[str]:
        name = str(key or "matched")
        return [
            "Number the fenceposts. For each tree, list every phrase as a label with a span, such as NP [0, 2].",
            f"{_SCORES[name]}: {self._advice(name)[0].lower()}{self._advice(name)[1:]}",
            f"{self._lines()[name]}.",
        ]
