"""The calculation report of a frame's pushover, and the part of others that shows it."""

from ...base.phrases import Phrase
from ...verification.pushover_result import Pushover
from ..drawing.pushover import pushover_figure
from ..tables import pushover as tables
from .model import model_parts
from .page import Front, picture, render


def pushover_parts(result: Pushover) -> dict[str, object]:
    """Return what member_limits.html.jinja shows."""
    hinges = [tables.hinges_table(result)] if result.hinges else []
    return {
        "pushed": tables.pushover_line(result),
        "pushover_picture": picture(pushover_figure(result)),
        "pushover_tables": hinges + tables.limits_tables(result),
    }


def pushover_html(result: Pushover) -> str:
    """Return the report of `pushover`."""
    return render(
        "members_pushover.html.jinja",
        title=result.frame.name,
        front=Front(Phrase("the pushover of a frame of members")),
        **model_parts(result.frame),
        **pushover_parts(result),
    )
