"""The part of a report that shows the natural modes."""

import numpy as np
from markupsafe import Markup
from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...structure.building import Building
from ..drawing.envelopes import mark
from ..drawing.style import finish, line, one_legend, panels, storey_axis, styled
from ..tables.table import Table, storey_table
from .page import part, picture

_MODES = 3


@styled
def _modes_figure(building: Building) -> Figure:
    figure, (ax,) = panels(1, 1, 4.6, 2.9)
    storeys = storey_axis(ax, building)
    ax.axvline(0, color="black", linewidth=0.8)
    functions = building.participation[:, None] * building.mode_shapes
    for index, (period, values) in enumerate(
        zip(building.periods, functions[:_MODES], strict=False)
    ):
        name = Phrase("mode {number}, {period:.3f} s", number=index + 1, period=period)
        ax.plot(values, storeys, **line(index, marked=bool(mark("o", len(storeys)))), label=name)
    finish(ax, "participation function β·u", "storey")
    one_legend(figure)
    return figure


def modes_section(building: Building) -> Markup:
    """Return the first modes' periods, participation factors and shapes."""
    periods, mass = building.periods[:_MODES], building.effective_mass
    modes = (
        Table("Natural periods and participation factors")
        .add("mode", np.arange(len(periods)) + 1)
        .add("period [s]", periods, ".3f")
        .add("participation factor β", building.participation[:_MODES], ".3f")
        .add("effective mass [t]", mass[:_MODES], ",.1f")
        .add("share of the mass", mass[:_MODES] / mass.sum(), ".1%")
    )
    shapes = storey_table("Mode shapes u, at the floor on top of each storey", building)
    for number, shape in enumerate(building.mode_shapes[:_MODES], 1):
        shapes.add(Phrase("mode {number}", number=number), shape, ".3f")
    is_tall = len(building.storeys) > 1
    return part(
        "modes.html.jinja",
        tables=[modes, shapes] if is_tall else [modes],
        drawing=is_tall and picture(_modes_figure(building)),
    )
