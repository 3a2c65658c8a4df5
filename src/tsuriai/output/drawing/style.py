"""How plots look, and how they are saved."""

import importlib.util
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import LogLocator, MaxNLocator

from ...base.phrases import Phrase
from ...files.writing import whole_file
from ...structure.building import Building
from ..console import without_controls
from ..tables.screen import width_of
from ..tables.table import Message, shown, storey_labels
from ..words import language

F = TypeVar("F", bound=Callable[..., Any])

# Okabe and Ito's colours, for colour blindness. Dashes and markers differ too, for grey print.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
GREY = "#999999"
MOST_LINES = 300
_COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, "black")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_MARKERS = "os^Dv<>PX"


def line(index: int, *, marked: bool = False) -> dict[str, Any]:
    """Return the look of series number `index`."""
    look = {"color": _COLOURS[index % 7], "linestyle": _DASHES[index % 6]}
    return look | ({"marker": _MARKERS[index % 9]} if marked else {})


@cache
def _fonts() -> list[str]:
    # Importing the font's package would change matplotlib's settings for the whole program.
    package = importlib.util.find_spec("matplotlib_fontja")
    assert package
    assert package.origin
    font_manager.fontManager.addfont(Path(package.origin).parent / "fonts" / "ipaexg.ttf")
    return ["DejaVu Sans", "IPAexGothic"]


@contextmanager
def _styled() -> Iterator[None]:
    settings: Any = {
        "font.family": _fonts(),
        "font.size": 9,
        "text.parse_math": False,  # a $ in a name stays a $
        "axes.titlesize": 9,
        "legend.fontsize": 8,
        "lines.linewidth": 1.3,
        "lines.markersize": 4,
        "svg.hashsalt": "tsuriai",
    }
    with matplotlib.rc_context(settings):
        yield


def styled(function: F) -> F:
    """Draw in the house style, leaving the caller's own settings as they were.

    A public plot's `lang` takes effect here. Without it, the language stays the one being shown.
    """

    @wraps(function)
    def draw(*args: Any, **options: Any) -> Any:
        with _styled(), language(options["lang"]) if "lang" in options else nullcontext():
            return function(*args, **options)

    return cast(F, draw)


def finish(ax: Axes, x: Message, y: Message, title: Phrase | str = "") -> None:
    """Label the axes, and add a grid and a legend."""
    for set_label, text in ((ax.set_xlabel, x), (ax.set_ylabel, y)):
        set_label(shown(text), family=_fonts())
    for artist in ax.get_legend_handles_labels()[0]:
        artist.set_label(without_controls(str(artist.get_label())))
    ax.set_title(without_controls(str(title)), family=_fonts(), parse_math=False)
    ax.grid(alpha=0.25)
    for axis in (ax.xaxis, ax.yaxis):
        if axis.get_scale() == "log":
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
    if 0 < len(ax.get_legend_handles_labels()[0]) <= 12:
        ax.legend(framealpha=0.85)


def legend_below(ax: Axes, columns: int = 2) -> None:
    """Move a legend under its axes, where it covers no curve."""
    if ax.get_legend():
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=columns, frameon=False)


def panels(count: int, columns: int, width: float = 4.2, height: float = 3.4) -> tuple[Figure, Any]:
    """Return a figure with `count` axes, `columns` to a row."""
    columns = min(count, columns)
    rows = -(-count // columns)
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


@styled
def image(figure: Figure, kind: str) -> bytes:
    """Return a figure as png, svg or pdf."""
    for text in figure.findobj(Text):  # a control character would make an SVG file invalid
        text.set_text(without_controls(text.get_text()))
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None)
    return data.getvalue()


def save_figure(figure: Figure, path: Path, force: bool) -> None:
    """Write a figure in the format of the file's extension."""
    with whole_file(path, force) as scratch:
        scratch.write_bytes(image(figure, path.suffix[1:].lower()))


def storey_axis(ax: Axes, building: Building | int) -> Any:
    """Put the storeys on the y axis by their names, and return their numbers."""
    names = storey_labels(building)
    ax.set_ylim(0.5, len(names) + 0.5)
    ax.yaxis.set_major_locator(MaxNLocator(12, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    by_number: dict[float, str] = dict(enumerate(names, 1))
    ax.yaxis.set_major_formatter(lambda number, _: by_number.get(number, ""))
    ax.tick_params(axis="y", labelfontfamily=_fonts())
    return np.arange(1, len(names) + 1)


def one_legend(figure: Figure) -> None:
    """Put one legend under a figure, in place of its axes' own."""
    entries: dict[str, Artist] = {}
    for ax in figure.axes:
        entries |= {name: own for own, name in zip(*ax.get_legend_handles_labels(), strict=True)}
        if legend := ax.get_legend():
            legend.remove()
    if entries:
        widest = max(map(width_of, entries))
        columns = max(min(4, int(14 * figure.get_figwidth() / (widest + 8))), 1)
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False
        )
        figure.set_figheight(figure.get_figheight() + 0.18 * -(-len(entries) // columns))


@styled
def single(draw: Callable[..., None], result: Any, **options: Any) -> Figure:
    """Return a figure of one plot."""
    figure, (ax,) = panels(1, 1, 6.4, 4.2)
    draw(ax, result, **options)
    return figure
