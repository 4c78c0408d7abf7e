"""Read a picture's HTML as a person would: its text, its images and the cells of its chart."""

import base64
import re
from html import unescape
from xml.etree import ElementTree

from bs4 import BeautifulSoup

SVG = "{http://www.w3.org/2000/svg}"


def source(value):
    """The HTML of a string, of a widget's screen, or of anything that displays itself."""
    if hasattr(value, "screen"):
        return value.screen.value
    return value if isinstance(value, str) else value._repr_mimebundle_()["text/html"]


def soup(value):
    return BeautifulSoup(source(value), "html.parser")


def text(value):
    """The visible text of a picture, or of a part of one."""
    html = str(value) if hasattr(value, "select") else source(value)
    html = re.sub(r"<style>.*?</style>|</?(div|td|th|br)\b[^>]*>", " ", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", html)).split())


def cells(value):
    """The text of each cell of the chart that has any, less the cell's name."""
    found = {}
    for cell in soup(value).select("td[data-span]"):
        entries = [text(div) for div in cell.select("div") if not div["style"].startswith("font-size")]
        if entries:
            found[tuple(map(int, cell["data-span"].split()))] = entries
    return found


def marks(value):
    return {
        tuple(map(int, td["data-span"].split())): td["data-mark"] for td in soup(value).select("[data-mark]")
    }


def alts(value):
    return [image["alt"] for image in soup(value).select("img")]


def drawings(value):
    """Each image, parsed as XML."""
    return [
        ElementTree.fromstring(base64.b64decode(image["src"].split(",")[1]))
        for image in soup(value).select("img")
    ]


def labels(drawing):
    """`(text, x, y)` for each piece of text in an SVG."""
    return [(t.text, float(t.get("x", 0)), float(t.get("y", 0))) for t in drawing.iter(f"{SVG}text")]
