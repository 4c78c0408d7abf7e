"""The SVG that `pcfg-lab parse` writes: a row for each sentence, with its trees side by side."""

from collections.abc import Sequence
from xml.etree import ElementTree

from ..display import tree_svg
from ..formats.text import shorten
from ..probability import format_number
from ._answers import Answer

_SVG = "http://www.w3.org/2000/svg"
_GAP, _CAPTION, _LETTER = 16, 20, 9  # the space round a tree, a caption's height, and a letter's width


def sheet(answers: Sequence[Answer]) -> str:
    """One SVG document for these answers."""
    ElementTree.register_namespace("", _SVG)
    root = ElementTree.Element(f"{{{_SVG}}}svg", role="img")
    title = "Parse trees: " + "; ".join(" ".join(answer.words) for answer in answers)
    ElementTree.SubElement(root, f"{{{_SVG}}}title").text = shorten(title, 300)
    ElementTree.SubElement(root, f"{{{_SVG}}}rect", width="100%", height="100%", fill="white")

    def caption(text: str, x: float, y: float) -> float:
        style = {"font-family": "sans-serif", "font-size": "14", "fill": "black"}
        place = {"x": f"{x:g}", "y": f"{y + 14:g}"}
        ElementTree.SubElement(root, f"{{{_SVG}}}text", {**place, **style}).text = text
        return _LETTER * len(text)

    right, top = float(_GAP), float(_GAP)
    for answer in answers:
        left, tallest = float(_GAP), 0.0
        if not answer.trees:
            left += caption(f"No parse: {shorten(' '.join(answer.words), 60)}", left, top) + _GAP
        for n, tree in enumerate(answer.trees):
            picture = ElementTree.fromstring(tree_svg(tree))
            width, height = map(float, picture.attrib["viewBox"].split()[2:])
            note = f"P = {format_number(answer.probs[n])}" if answer.probs else ""
            room = caption("fallback" if answer.fallback else note, left, top)
            box = {"x": left, "y": top + _CAPTION, "width": width, "height": height}
            picture.attrib.update({name: f"{value:g}" for name, value in box.items()})
            root.append(picture)
            left, tallest = left + max(width, room) + _GAP, max(tallest, height)
        right, top = max(right, left), top + _CAPTION + tallest + _GAP
    root.attrib.update(width=f"{right:g}pt", height=f"{top:g}pt", viewBox=f"0 0 {right:g} {top:g}")
    return str(ElementTree.tostring(root), "ascii") + "\n"
