"""Pictures of trees: one, several with their difference marked, or one cut into inside and outside."""

import math
from collections.abc import Collection, Hashable, Iterable, Sequence
from itertools import islice

from ..errors import PcfgError, TreeError
from ..grammar import Grammar, as_grammar
from ..parsing.best import Parse, tree_probability
from ..probability import format_number
from ..settings import limits
from ..tree import Tree, as_tree
from . import svg
from .markup import Picture, Size, block, callout, chip, escape, image, note, number, page, row
from .palette import BLUE, MUTED, ORANGE, RED
from .tree_layout import NOTE_SCALE, Node, TreeLayout, is_drawable, lay_out

MAX_FACTORS = 30  # a longer product is not written out
DIFFERENCE = (
    f"{chip('Boxed', ORANGE)} constituents and <b>thick</b> branches are not shared by all the trees."
)


def tree_svg(tree: Tree, grammar: Grammar | None = None) -> str:
    """A tree as a standalone SVG file. With a PCFG, each node shows its rule's probability."""
    tree = as_tree(tree)
    layout = lay_out(tree, None if grammar is None else as_grammar(grammar))
    return svg.document(layout.width, layout.height, str(tree), _ink(layout))


def tree_images(
    trees: Sequence[Tree],
    grammar: Grammar | None = None,
    *,
    mark: bool = True,
    scale: float = 1,
    room: float = math.inf,
) -> tuple[list[tuple[str, float]], bool]:
    """The HTML of each tree with its width in ems, and whether any difference is marked.

    Trees over the same words get the same baseline. One that is too large to draw is described instead. The trees
    shrink, by a third at most, to fit side by side in `room` ems.
    """
    drawable = [tree for tree in trees if is_drawable(tree)]
    alike = len({tuple(tree.leaves()) for tree in drawable}) == 1
    levels = max(tree.height() for tree in drawable) if alike else 0
    layouts = {tree: lay_out(tree, grammar, levels) for tree in drawable}
    inner = [[node for node in layout.nodes if node.rule] for layout in layouts.values()]
    differing: set[Hashable] = set()
    if mark and alike:
        features = [{f(node) for node in nodes for f in (_constituent, _branching)} for nodes in inner]
        differing = set.union(*features) - set.intersection(*features)

    natural = sum(layout.width for layout in layouts.values()) / svg.EM
    scale = min(scale, max(0.68, room / (natural or 1)))

    def one(tree: Tree) -> tuple[str, float]:
        if tree not in layouts:
            return callout(describe(tree)), 30
        layout = layouts[tree]
        boxed = [node for node in layout.nodes if node.rule and _constituent(node) in differing]
        thick = [node for node in layout.nodes if node.rule and _branching(node) in differing]
        drawing = svg.document(layout.width, layout.height, "Tree", _ink(layout, boxed, thick))
        width = scale * layout.width / svg.EM
        return image(drawing, f"Tree: {tree}", width), width

    return [one(tree) for tree in trees], bool(differing)


def describe(tree: Tree) -> str:
    """What stands in for a tree that is too large to draw."""
    words = tree.leaves()
    opening = " ".join(words[:12]) + (" …" if len(words) > 12 else "")
    return (
        f"A tree for {tree.label} with {len(words):,} words and {tree.height():,} levels, too large to draw: "
        f"{opening}\nstr(tree) gives its brackets."
    )


def draw_trees(
    trees: Iterable[Tree | Parse],
    grammar: Grammar | None = None,
    captions: Iterable[str] | None = None,
    *,
    mark: bool = True,
    size: Size | None = None,
) -> Picture:
    """Trees side by side. Only the first `limits.trees_drawn` are taken, so there may be no end to them."""
    taken = list(islice(trees, limits.trees_drawn + 1))
    shown = taken[: limits.trees_drawn]
    plain = [item.tree if isinstance(item, Parse) else as_tree(item) for item in shown]
    grammar = None if grammar is None else as_grammar(grammar)
    titles = [captions] if isinstance(captions, str) else list(islice(captions or (), len(taken) + 1))
    if titles and len(taken) == len(shown) != len(titles):
        raise PcfgError(f"Give one caption for each tree: the number of trees is {len(shown)}.")
    titles += [""] * len(shown)
    images, marked = tree_images(plain, grammar, mark=mark)
    figures, lines = [], []
    for item, tree, title, (html, width) in zip(shown, plain, titles, images, strict=False):
        prob, product = item.prob if isinstance(item, Parse) else None, ""
        if grammar is not None and grammar.is_probabilistic:
            prob, rules = tree_probability(grammar, tree), tree.rules()
            if 1 < len(rules) <= MAX_FACTORS:
                factors = " ×&nbsp;".join(number(grammar.probability(rule), 4) for rule in rules)
                product = block(factors, "font-size:.85em") + "= "
        top = block(f"<b>{escape(title)}</b>") if title else ""
        bottom = "" if prob is None else block(f"{product or 'P = '}<b>{number(prob)}</b>", "margin-top:.2em")
        width = max(width, 14 if title or product else 9 if bottom else 0)
        figures.append(block(top + html + bottom, f"width:{width:.1f}em;max-width:100%;text-align:center"))
        parts = [title and f"{title}:", "" if prob is None else format_number(prob), _text(tree)]
        lines.append("  ".join(filter(None, parts)))
    html = row(figures, align="flex-end" if any(titles) and grammar is None else "flex-start")
    html += note(DIFFERENCE) if marked else ""
    if len(taken) > len(shown):
        lines.append(
            f"These are the first {len(shown):,} trees. To see more, set pcfg_lab.limits.trees_drawn."
        )
        html += callout(lines[-1])
    if not taken:
        lines.append("There are no trees to draw. If a sentence has no parse, chart.explain() says why.")
        html = callout(lines[-1])
    return Picture(page(html, size), "\n".join(lines))


def inside_outside(tree: Tree, i: int, j: int, symbol: str, *, size: Size | None = None) -> Picture:
    """A tree cut at the node `symbol` over [i, j]: β sums over the part below it, and α over the rest."""
    tree = as_tree(tree)
    layout = lay_out(tree)
    cut = next((node for node in layout.nodes if node.rule and _constituent(node) == (i, j, symbol)), None)
    if cut is None:
        known = ", ".join(f"{A} [{a}, {b}]" for a, b, A in tree.spans()[:30])
        raise TreeError(f"The tree has no {symbol} over [{i}, {j}]. It has {known}.")
    below = [cut]
    for node in below:
        below.extend(node.children)
    outer = [node for node in layout.nodes if node not in below]
    parts = [
        svg.path([_hull(_outline(layout.nodes, 11))], ORANGE, 1.5, f'fill="{ORANGE}" fill-opacity=".16"'),
        svg.path([_outline(below, 3)], BLUE, 1, 'fill="#d9ebf6"'),
        svg.path(_branches(outer), RED, 2, 'fill="none" stroke-dasharray="5 4"'),
        svg.path(_branches(below), BLUE, 2.4),
        *_labels(layout.nodes),
    ]
    moved = f'<g transform="translate(14 12)">{"".join(parts)}</g>'
    words = tree.leaves()
    inner, rest = " ".join(words[i:j]) or "ε", " ".join([*words[:i], symbol, *words[j:]])
    text = f"Inside {symbol} over [{i}, {j}]: {inner}. Outside it: {rest}."
    drawing = svg.document(layout.width + 28, layout.height + 24, text, [moved])
    legend = block(
        f"{chip('<b>outside, α</b>', RED, 'dashed')} dashed branches<br>{escape(tree.label)} ⇒* {escape(rest)}",
        "margin-bottom:1em;line-height:1.7",
    ) + block(
        f"{chip('<b>inside, β</b>', BLUE)} solid branches<br>{escape(symbol)} ⇒* {escape(inner)}",
        "line-height:1.7",
    )
    picture = image(drawing, f"Tree: {tree}. {text}", 1.1 * (layout.width + 28) / svg.EM)
    return Picture(page(row([picture, legend], align="center"), size), text)


def _text(tree: Tree) -> str:
    return str(tree) if is_drawable(tree) else describe(tree)


def _constituent(node: Node) -> Hashable:
    return node.i, node.j, node.text


def _branching(node: Node) -> Hashable:
    return _constituent(node), tuple(map(_constituent, node.children))


def _branches(parents: Iterable[Node]) -> list[list[tuple[float, float]]]:
    """A line to each child. One to a word slants for a level at most, and then drops straight to the baseline."""
    lines = []
    for node in parents:
        for child in node.children:
            bend = [(child.x, node.y + 32)] if child.y - node.y > 50 and abs(child.x - node.x) > 1 else []
            lines.append([(node.x, node.y + 11), *bend, (child.x, child.y - 11)])
    return lines


def _outline(nodes: Sequence[Node], margin: float) -> list[tuple[float, float]]:
    """A closed line round a subtree, whose root comes first, from level to level down to the words."""
    top, bottom = nodes[0].y, max(node.y for node in nodes)
    drops = [(node.y, child.x) for node in nodes for child in node.children if not child.children]
    left, right = [], []
    for y in sorted({node.y for node in nodes}):
        xs = [node.x + side * node.label_width / 2 for node in nodes if node.y == y for side in (-1, 1)]
        xs += [x + side * 6 for start, x in drops if start < y for side in (-1, 1)]
        for edge in (y - (9 + margin if y == top else 7), y + (9 + margin if y == bottom else 7)):
            left.append((min(xs) - margin, edge))
            right.append((max(xs) + margin, edge))
    return [*left, *reversed(right), left[0]]


def _hull(points: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """The convex hull, as a closed line."""

    def half(ordered: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
        chain: list[tuple[float, float]] = []
        for x, y in ordered:
            while len(chain) > 1:
                (ax, ay), (bx, by) = chain[-2:]
                if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                    break
                chain.pop()
            chain.append((x, y))
        return chain

    ordered = sorted(points)
    return half(ordered) + half(reversed(ordered))


def _labels(nodes: Sequence[Node]) -> list[str]:
    symbols = (svg.text(n.x, n.y + 5.5, n.text) for n in nodes if n.rule)
    words = (svg.text(n.x, n.y + 5.5, n.text) for n in nodes if not n.rule)
    notes = "".join(svg.text(n.x + n.label_width / 2 + 2, n.y + 6, n.note) for n in nodes if n.note)
    return [
        f'<g font-weight="600">{"".join(symbols)}</g><g font-style="italic">{"".join(words)}</g>',
        notes and f'<g font-size="{svg.EM * NOTE_SCALE:g}" text-anchor="start" fill="{BLUE}">{notes}</g>',
    ]


def _ink(layout: TreeLayout, boxed: Collection[Node] = (), thick: Collection[Node] = ()) -> list[str]:
    return [
        svg.path(_branches(node for node in layout.nodes if node not in thick), MUTED, 1.3),
        svg.path(_branches(thick), RED, 3),
        *(svg.box(node.x, node.y, node.label_width - 2, 21, ORANGE) for node in boxed),
        *_labels(layout.nodes),
    ]
