"""What every report shares: the page around it, and pictures held inside it."""

import base64
from pathlib import Path

import jinja2
from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...version import __version__
from ..drawing.style import image
from ..tables.table import figure, shown


def picture(drawn: Figure) -> str:
    """Return a figure as the source of an img element."""
    return "data:image/svg+xml;base64," + base64.b64encode(image(drawn, "svg")).decode()


def render(template: str, *, title: str, **parts: object) -> str:
    """Return the HTML of a template in this folder. Users' text in `parts` is escaped."""
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters["figure"] = figure
    pages.filters["shown"] = shown
    return pages.get_template(template).render(title=title, t=Phrase, version=__version__, **parts)
