"""Plots in the house style. matplotlib is loaded only when one is drawn, and pyplot never."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal

from ..arguments import check_choice
from ..errors import PcfgError
from ..learning.em_run import EMRun
from ..probability import format_number
from .markup import Picture, Size, data_image, image, page, printable
from .palette import INK, MUTED, PAPER, SERIES

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DASHES, MARKERS, HATCHES = ("-", "--", "-.", ":"), "osD^vP", ("", "//", "..", "xx", "\\\\", "--")
MAX_SVG = 120_000  # bytes; a busier figure is stored as PNG
STYLE: dict[Any, Any] = {
    "font.size": 12.5,
    "font.family": "sans-serif",
    "text.parse_math": False,
    "text.usetex": False,
    "text.color": INK,
    "figure.facecolor": PAPER,
    "axes.facecolor": PAPER,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 13,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e4e4",
    "xtick.color": INK,
    "ytick.color": INK,
    "lines.linewidth": 2.4,
    "lines.markersize": 6,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "pcfg_lab",
}


@contextmanager
def house_figure(width: float = 7.2, height: float = 3.7) -> Iterator["Figure"]:
    """A matplotlib figure, sized in inches. Draw on it inside the `with`, then pass it to `figure_picture`."""
    import matplotlib
    from cycler import cycler
    from matplotlib.figure import Figure

    with matplotlib.rc_context(STYLE | {"axes.prop_cycle": cycler(color=SERIES)}):
        yield Figure(figsize=(width, height), layout="constrained")


def figure_picture(figure: "Figure", alt: str, *, size: Size | None = None) -> Picture:
    """Any matplotlib figure as a picture that follows the theme. `alt` says in words what it shows."""
    import matplotlib
    from matplotlib.ticker import FuncFormatter, LogFormatterSciNotation, NullFormatter

    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), LogFormatterSciNotation):  # it writes TeX, which is off
            low, high = sorted(axis.get_view_interval())
            axis.set_major_formatter(FuncFormatter(lambda x, _: _tick(x)))
            few = FuncFormatter(lambda x, _: _tick(x) if f"{x:e}"[0] in "235" else "")
            axis.set_minor_formatter(few if high < 40 * low else NullFormatter())

    def saved(kind: str, **options: Any) -> bytes:
        buffer = io.BytesIO()
        with matplotlib.rc_context(STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser's fonts set the text
            figure.savefig(buffer, format=kind, facecolor=PAPER, **options)
        return buffer.getvalue()

    drawing, width = saved("svg", metadata={"Date": None}).decode(), figure.get_figwidth() * 5.6
    drawing = re.sub(r"<metadata>.*?</metadata>", "", drawing[drawing.index("<svg") :], flags=re.S)
    drawing = re.sub(r"font-family: [^;\"]*", "font-family: DejaVu Sans,Helvetica,Arial,sans-serif", drawing)
    drawing = re.sub(r' d="[^"]*"', lambda d: re.sub(r"(\.\d\d)\d+|\s+(?=\s)", r"\1", d[0]), drawing)
    drawing = re.sub(r">\s*\n\s*<", "><", re.sub(r'<g id="\w+_\d+"', "<g", drawing))
    if len(drawing) > MAX_SVG:
        return Picture(page(data_image(saved("png", dpi=150), "image/png", alt, width), size), alt)
    return Picture(page(image(drawing, alt, width), size), alt)


def plot(
    x: Iterable[float | str],
    series: Mapping[str, Iterable[float]],
    *,
    xlabel: str = "",
    ylabel: str = "",
    logx: bool = False,
    logy: bool = False,
    title: str | None = None,
    kind: Literal["line", "bar"] = "line",
    right: Mapping[str, Iterable[float]] | None = None,
    right_label: str = "",
    alt: str | None = None,
    size: Size | None = None,
) -> Picture:
    """Plot each series against `x`, which holds numbers or names. Series in `right` get a second y axis.

    A value of None or NaN leaves a gap.
    """
    from matplotlib.ticker import MaxNLocator

    check_choice("kind", kind, ("line", "bar"))
    xs = list(x)
    if not isinstance(series, Mapping) or not series or not xs:
        raise PcfgError('A plot needs some x values and named series, as in plot([1, 2], {"trees": [1, 5]}).')
    left, other = _floats(series, len(xs)), _floats(right or {}, len(xs))
    named = kind == "bar" or any(isinstance(value, str) for value in xs)
    at = list(map(float, range(len(xs)))) if named else _floats({"x": xs}, len(xs))["x"]
    with house_figure(8.6 if len(left) + len(other) > 4 else 7.2) as figure:
        axes = figure.subplots()
        handles = _bars(axes, at, left) if kind == "bar" else _lines(axes, at, left, 0)
        axes.set(
            xlabel=printable(xlabel), ylabel=printable(ylabel or (next(iter(left)) if len(left) == 1 else ""))
        )
        axes.set_title(printable(title or ""))
        if logy:
            axes.set_yscale("log")
        if named:
            names = [printable(value) for value in xs]
            slanted = len(names) * max(map(len, names)) > 60
            axes.set_xticks(at, names, rotation=35 if slanted else 0, ha="right" if slanted else "center")
            axes.grid(False, axis="x")
        elif logx:
            axes.set_xscale("log")
        elif all(value.is_integer() for value in at):
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        if other:
            twin = axes.twinx()
            handles += _lines(twin, at, other, len(left))
            twin.set_ylabel(printable(right_label or ", ".join(other)))
            twin.grid(False)
            twin.spines["right"].set_visible(True)
        labels = [printable(name) for name in [*left, *(f"{name} (right axis)" for name in other)]]
        if len(labels) > 4:
            figure.legend(handles, labels, loc="outside right upper", fontsize=11)
        elif len(labels) > 1:
            columns = (
                len(labels)
                if sum(len(label) + 6 for label in labels) < 68
                else 2 - (max(map(len, labels)) > 30)
            )
            figure.legend(handles, labels, loc="outside lower center", ncols=columns)
        elif ylabel and not title and labels[0] != ylabel:
            axes.set_title(labels[0])
    return figure_picture(
        figure, alt or _describe(xs, [*left.items(), *other.items()], title, xlabel, ylabel), size=size
    )


def likelihoods(
    runs: EMRun | Iterable[EMRun], labels: Iterable[str] | None = None, *, size: Size | None = None
) -> Picture:
    """The log-likelihood of one or more EM runs, iteration by iteration."""
    curves = [run.log_likelihoods for run in ([runs] if isinstance(runs, EMRun) else runs)]
    names = [f"run {k + 1}" for k in range(len(curves))] if labels is None else list(map(str, labels))
    if not curves or len(set(names)) != len(curves) or len(names) != len(curves):
        raise PcfgError(
            f"Give at least one run, and a different label for each: there are {len(curves)} runs."
        )
    if len(curves) == 1 and labels is None:
        names = ["log-likelihood"]
    n = max(map(len, curves))
    series = {
        name: [*curve, *[math.nan] * (n - len(curve))] for name, curve in zip(names, curves, strict=True)
    }
    return plot(range(n), series, xlabel="iteration", ylabel="log-likelihood", size=size)


def _floats(series: Mapping[str, Iterable[Any]], n: int) -> dict[str, list[float]]:
    result = {}
    for name, values in series.items():
        try:
            result[str(name)] = [math.nan if value is None else float(value) for value in values]
        except (TypeError, ValueError, OverflowError) as error:
            raise PcfgError(f"The series {name!r} must hold numbers that fit a float: {error}.") from None
        if len(result[str(name)]) != n:
            raise PcfgError(f"The series {name!r} has {len(result[str(name)])} values, but x has {n}.")
    return result


def _lines(axes: "Axes", at: Sequence[float], series: Mapping[str, list[float]], first: int) -> list[Any]:
    return [
        axes.plot(
            at,
            ys,
            color=SERIES[k % len(SERIES)],
            linestyle=DASHES[k % len(DASHES)],
            marker=MARKERS[k % len(MARKERS)],
            markevery=1 if len(at) <= 25 else (k % (len(at) // 8), len(at) // 8),
        )[0]
        for k, ys in enumerate(series.values(), first)
    ]


def _bars(axes: "Axes", at: Sequence[float], series: Mapping[str, list[float]]) -> list[Any]:
    width, groups = 0.8 / len(series), []
    for k, ys in enumerate(series.values()):
        places = [x - 0.4 + width * (k + 0.5) for x in at]
        look: dict[str, Any] = {"color": SERIES[k % len(SERIES)], "hatch": HATCHES[k % len(HATCHES)]}
        groups.append(axes.bar(places, ys, width, edgecolor=PAPER, **look))
        if len(at) * len(series) <= 14:
            axes.bar_label(
                groups[-1], ["" if math.isnan(y) else _short(y) for y in ys], padding=2, fontsize=11
            )
    axes.margins(y=0.12)
    return groups


def _short(x: float) -> str:
    return format_number(round(x) if 100 <= abs(x) < 1e12 else x, 3)


def _tick(x: float) -> str:
    if 1e-4 <= x < 1e6:
        return format_number(round(x) if x >= 10 else x, 3)
    mantissa, exponent = f"{x:.0e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if mantissa == "1" else f"{mantissa}×{power}"


def _describe(
    xs: Sequence[object],
    series: Iterable[tuple[str, list[float]]],
    title: str | None,
    xlabel: str,
    ylabel: str,
) -> str:
    """Alt text: the axes, and each series' values, or the first and last of many."""
    parts = [f"{title or 'Plot'}: {ylabel or 'values'} against {xlabel or 'x'}."]
    for name, ys in series:
        points = [f"{_short(y)} at {x}" for x, y in zip(xs, ys, strict=True) if not math.isnan(y)]
        parts.append(f"{name}: {', '.join(points) if len(points) <= 6 else f'{points[0]} to {points[-1]}'}.")
    return " ".join(parts)
