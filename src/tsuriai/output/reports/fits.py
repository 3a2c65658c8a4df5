"""The calculation reports of springs fitted to a pushover or to a cyclic test."""

from ...base.phrases import Phrase
from ...design.cyclic_doubts import doubts_of
from ...design.cyclic_fit import CyclicFit
from ...design.pushover import PushoverFit
from ...design.rule_fit import PRICE_OF_A_KEY
from ...structure.storey_names import storey_called, storeys_called
from ..drawing.fits import cyclic_figure, pushover_figure
from ..remarks import warnings_for_readers
from ..tables import fits as tables
from .model import model_parts
from .page import Front, picture, render

_STOREYS_A_PICTURE = 9


def pushover_html(result: PushoverFit) -> str:
    """Return the report of `fit_pushover`."""
    fits = result.storeys
    drawings = [
        picture(pushover_figure(fits[start : start + _STOREYS_A_PICTURE], first=start + 1))
        for start in range(0, len(fits), _STOREYS_A_PICTURE)
    ]
    cracked = [fit.looks_cracked for fit in fits]
    doubt = Phrase(
        "In {storeys} the curve cracks long before it yields, so that a bilinear spring's yield "
        "drift is far too small.",
        storeys=storeys_called(result.building, cracked),
    )
    return render(
        "pushover.html.jinja",
        title=result.building.name,
        front=Front(Phrase("springs from a pushover"), sentences=[doubt] if any(cracked) else []),
        lowest=fits[0],
        worked=storey_called(result.building, 1),
        by_storey=tables.pushover_tables(result),
        drawings=drawings,
        **model_parts(result.building),
    )


def cyclic_html(result: CyclicFit) -> str:
    """Return the report of `fit_cyclic`."""
    doubts = [] if warnings_for_readers() else doubts_of(result)  # a command has warned of them
    return render(
        "cyclic.html.jinja",
        title=result.name,
        fit=result,
        price=PRICE_OF_A_KEY,
        front=Front(
            Phrase("a spring from a cyclic test"),
            sentences=[tables.cyclic_verdict(result), *doubts],
        ),
        skeletons=tables.skeletons_tables(result),
        best=tables.best_table(result),
        rules=tables.rules_table(result),
        cycles=tables.cycles_table(result),
        drawing=picture(cyclic_figure(result)),
    )
