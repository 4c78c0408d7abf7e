"""PDF and PNG, from the Typst compiler that comes inside the `typst` package. Nothing is asked of the system."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal

from ...errors import PcfgError, warn
from ...formats.text import shorten
from ...wording import listing
from ..markup import printable
from ..palette import FONT
from .vector import Drawing

SERIF = "Libertinus Serif"  # it comes with Typst
SHARPNESS, MAX_PIXELS = 3, 40e6  # a PNG has so many dots to a pixel of the SVG, up to so many in all
_DATA = "#let data = json(bytes(sys.inputs.data))\n"
_FIGURE = """#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(data.svg), format: "svg", width: data.width * 0.75pt, alt: data.alt)"""


def image_data(drawing: Drawing) -> dict[str, Any]:
    """A drawing as a template takes it, in a font that is sure to be there."""
    source = drawing.source.replace(f'font-family="{FONT}"', f'font-family="{SERIF}"')
    return {"svg": source, "width": round(drawing.width), "alt": shorten(printable(drawing.title), 300)}


def convert(drawing: Drawing, format: Literal["pdf", "png"]) -> bytes:
    """A drawing as a PDF of one page, or as a PNG."""
    dots = min(SHARPNESS, (MAX_PIXELS / (drawing.width * drawing.height)) ** 0.5)
    return typeset(_FIGURE, image_data(drawing), format, ppi=96 * dots)


def typeset(template: str, data: Any, format: Literal["pdf", "png"] = "pdf", **options: Any) -> bytes:
    """Compile a template, in which `data` is this JSON value. Text that arrives so is never read as markup."""
    foreign = {
        char for char in json.dumps(data, ensure_ascii=False) if char > "\u017f" and char.isprintable()
    }
    if missing := list(_without_font(foreign)):
        warn(f"No font on this machine has {listing(missing)}. Install one, or export as SVG or HTML.")
    return _compile(template, data, format=format, **options)


def _without_font(chars: set[str]) -> Iterator[str]:
    """Typst reports a missing glyph only when the PDF is to meet the standard for archives."""

    def prints(text: str) -> bool:
        try:
            _compile("#set document(date: datetime.today())\n#data", text, format="pdf", pdf_standards="a-2b")
        except RuntimeError:
            return False
        return True

    if chars and not prints(" ".join(chars)):
        yield from (char for char in sorted(chars) if not prints(char))


def _compile(template: str, data: Any, **options: Any) -> bytes:
    typst, fonts = _compiler()
    inputs = {"data": json.dumps(data)}
    return bytes(typst.compile((_DATA + template).encode(), sys_inputs=inputs, font_paths=fonts, **options))


@cache
def _compiler() -> tuple[Any, Any]:
    try:
        import typst
    except ImportError:
        raise PcfgError(
            "PDF and PNG need the package typst: pip install typst. SVG and LaTeX do not."
        ) from None
    return typst, typst.Fonts()
