"""What every report shares: its first page, contents, warnings, numbering and pictures."""

import base64
import datetime
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup
from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...structure.storey_names import storey_called
from ...version import __version__
from ..drawing.style import image
from ..remarks import for_readers, warnings_for_readers
from ..tables.screen import side_by_side, width_of
from ..tables.table import Table, figure, shown

_PAGE_WIDTH = 140  # in the characters of a terminal
_CONTENTS = "<nav></nav>"  # in page.html.jinja


@dataclass(frozen=True)
class Front:
    """What stands on a report's first page. Without a `table` the report gives no verdict."""

    subject: Phrase
    ok: bool | None = None
    table: Table | None = None
    sentences: Sequence[Phrase] = ()
    unchecked: Sequence[Phrase] = ()
    notification: Phrase | None = None  # that the check follows


def picture(drawn: Figure) -> str:
    """Return a figure as the source of an img element."""
    return "data:image/svg+xml;base64," + base64.b64encode(image(drawn, "svg")).decode()


def _within_page(table: Table) -> list[Table]:
    """Return a table, or if it is too wide for A4 several with equally many of its columns."""
    first, *others = table.columns
    count = 1 if table.names else len(side_by_side(table, _PAGE_WIDTH))  # names can be wrapped
    size = max(-(-len(others) // count), 1)
    continued = table.title and Phrase("{title} (continued)", title=shown(table.title))
    return [
        replace(
            table,
            title=continued if start else table.title,
            columns={key: table.columns[key] for key in [first, *others[start : start + size]]},
        )
        for start in range(0, max(len(others), 1), size)
    ]


@cache
def _templates() -> jinja2.Environment:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {
        "figure": figure,
        "shown": shown,
        "width_of": width_of,
        "within_page": _within_page,
    }
    pages.globals |= {"t": Phrase, "storey": storey_called}
    return pages


def part(template: str, **parts: object) -> Markup:
    """Return the HTML of a template in this folder. Users' text in `parts` is escaped."""
    with for_readers():
        return Markup(_templates().get_template(template).render(**parts))


def _numbered(page: str, tag: str, words: Phrase) -> str:
    numbers = itertools.count(1)
    return re.sub(f"<{tag}>", lambda _: f"<{tag}>{words} {next(numbers)}\u2003", page)


def _with_contents(page: str) -> str:
    headings = [Markup(text) for text in re.findall("(?s)<h2>(.*?)</h2>", page)]
    numbers = itertools.count(1)
    page = re.sub("<h2>", lambda _: f'<h2 id="part-{next(numbers)}">', page)
    return page.replace(_CONTENTS, part("contents.html.jinja", headings=headings))


def render(template: str, *, title: str, front: Front | None = None, **parts: object) -> str:
    """Return a whole report, from a template that extends page.html.jinja."""
    about = {"version": __version__, "date": datetime.date.today().isoformat()}
    warnings = warnings_for_readers()
    page = str(part(template, title=title, front=front, warnings=warnings, **about, **parts))
    page = re.sub("。[ \n]+", "。", page)  # between a template's sentences, Japanese has no space
    page = _numbered(page, "caption", Phrase("Table"))
    return _with_contents(_numbered(page, "figcaption", Phrase("Figure")))
