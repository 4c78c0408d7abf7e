"""Trees from a Viterbi forest, best first, one at a time.

Ties go to the way with the shortest chain of nodes over the same words (unit rules), then to the leftmost
split point, then to the rule that comes first in the grammar. The first test keeps a best tree out of cycles.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from heapq import heappop, heappush
from itertools import count

from ..errors import GrammarError
from ..grammar import Word
from ..probability import ALMOST_ONE, ARITHMETIC
from ..tree import Tree, as_tree
from .forest import Entry, Forest, Way


class Ranking:
    """Orders the ways to build each entry, and with that the trees."""

    def __init__(self, forest: Forest[Decimal]) -> None:
        self.forest = forest
        self._ways: dict[Entry, list[Way[Decimal]]] = {}

    def ways(self, entry: Entry) -> list[Way[Decimal]]:
        """The ways to build an entry, the winner first."""
        if entry not in self._ways:
            self._settle(entry)
        return self._ways[entry]

    def _settle(self, entry: Entry) -> None:
        """Choose winners for the entry and for the entries of the same span that its best ways rest on."""
        if self.forest[entry].is_infinite():
            raise GrammarError(
                f"There is no best tree for {entry.item}: the weights round a cycle of unit or empty rules multiply "
                "to more than 1, so every lap improves it. grammar.normalized() turns weights into probabilities."
            )
        ranked: dict[Entry, list[Way[Decimal]]] = {}
        waiting: dict[Entry, list[tuple[Entry, Way[Decimal]]]] = {}
        ready: list[tuple[Entry, Way[Decimal]]] = []
        agenda = [entry]
        while agenda:
            parent = agenda.pop()
            if parent in ranked:
                continue
            ranked[parent] = sorted(self.forest.ways(parent), key=lambda w: (w.value.copy_negate(), _tie(w)))
            best = ARITHMETIC.multiply(ranked[parent][0].value, ALMOST_ONE)
            for way in (way for way in ranked[parent] if way.value >= best):
                if not (same_span := _same_span(parent, way)):
                    ready.append((parent, way))
                for child in same_span:
                    waiting.setdefault(child, []).append((parent, way))
                    agenda.append(child)
        settled: set[Entry] = set()
        while ready:  # each round settles the entries whose chains are one node longer
            woken = []
            for parent, winner in sorted(ready, key=lambda pair: _tie(pair[1])):
                if parent not in settled:
                    settled.add(parent)
                    self._ways[parent] = [winner, *(way for way in ranked[parent] if way is not winner)]
                    woken += waiting.get(parent, [])
            ready = [(parent, way) for parent, way in woken if settled.issuperset(_same_span(parent, way))]

    def trees(self, root: Entry) -> Iterator[tuple[Tree, Decimal]]:
        """Each tree for `root`, with its probability.

        A tree is a list of choices, one for each node in preorder, and choice 0 is the winner. The next best tree
        differs from one already seen by a single step down at one node, with winners from there on.
        """
        if root not in self.forest:
            return
        arrival = count()
        agenda: list[tuple[Decimal, int, list[int], int]] = []
        value, prefix = self.forest[root], list[int]()
        while True:
            nodes = self._follow(root, prefix)
            yield self._build(nodes), value
            choices = [choice for _, choice in nodes]
            for position in range(max(len(prefix) - 1, 0), len(nodes)):
                entry, choice = nodes[position]
                ways = self.ways(entry)
                if choice + 1 < len(ways):
                    worse = ARITHMETIC.divide(
                        ARITHMETIC.multiply(value, ways[choice + 1].value), ways[choice].value
                    )
                    heappush(agenda, (worse.copy_negate(), next(arrival), choices, position))
            if not agenda:
                return
            negated, _, choices, position = heappop(agenda)
            value, prefix = negated.copy_negate(), [*choices[:position], choices[position] + 1]

    def _follow(self, root: Entry, prefix: Sequence[int]) -> list[tuple[Entry, int]]:
        """The nodes of a tree in preorder, each with its choice: those of `prefix` first, and then winners."""
        nodes: list[tuple[Entry, int]] = []
        stack = [root]
        while stack:
            entry = stack.pop()
            if not isinstance(entry.item, Word):
                choice = prefix[len(nodes)] if len(nodes) < len(prefix) else 0
                nodes.append((entry, choice))
                stack.extend(reversed(self.ways(entry)[choice].children))
        return nodes

    def _build(self, nodes: list[tuple[Entry, int]]) -> Tree:
        """Assemble the nodes from the last to the first. A helper hands its children to its parent."""
        helpers = self.forest.tables.binarized.helpers
        built: list[list[Tree | str]] = []
        for position, (entry, choice) in reversed(list(enumerate(nodes))):
            children: list[Tree | str] = []
            for child in self.ways(entry)[choice].children:
                children += [child.item.text] if isinstance(child.item, Word) else built.pop()
            built.append(
                children if position and entry.item in helpers else [Tree(str(entry.item), children)]
            )
        return as_tree(built[0][0])


def _tie(way: Way[Decimal]) -> tuple[int, int]:
    return way.children[0].j if way.children else 0, way.number


def _same_span(parent: Entry, way: Way[Decimal]) -> list[Entry]:
    return [child for child in way.children if child[:2] == parent[:2] and not isinstance(child.item, Word)]
