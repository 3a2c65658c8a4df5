"""A project's criteria over the height: each record, the envelope and the limit."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...studies.reviews.check import CriterionRow, Review
from ..tables.review import governing_rows, limit_of, place_of, with_heading
from .envelopes import angle_axis, draw_limits, envelope, over_height
from .style import finish, one_legend, panels, styled

_COLUMNS = 3
_FILLERS = ("peak_displacement", "peak_overturning")  # for what is left of a row of plots


def _draw(ax: Axes, review: Review, row: CriterionRow) -> None:
    runs, criterion = review.runs[row.model, row.level, row.case], limit_of(review, row).criterion
    heading, size = with_heading(criterion)
    values = size * criterion.measure(runs.building, runs.batch)
    over_height(ax, runs, values)
    draw_limits(ax, np.where(np.isnan(values).all(axis=0), np.nan, size * row.limit))
    if row.unit == "rad":
        angle_axis(ax)
    ax.set_xlim(0, 1.05 * ax.get_xlim()[1])
    finish(ax, heading, "storey", place_of(review, row))


@styled
def review_figure(review: Review, rows: Sequence[CriterionRow] | None = None) -> Figure:
    """Return a plot for each of these rows, or by default for each criterion's worst case."""
    if rows is None:
        rows = [row for row in governing_rows(review) if row.ok is not None] or review.rows[:1]
    figure, axes = panels(max(len(rows), _COLUMNS), _COLUMNS, width=2.9, height=3.2)
    for ax, row in zip(axes, rows, strict=False):
        _draw(ax, review, row)
    first = rows[0]
    for ax, quantity in zip(axes[len(rows) :], _FILLERS, strict=False):
        envelope(ax, review.runs[first.model, first.level, first.case], quantity=quantity)
        ax.set_title(axes[0].get_title())
    if len({(row.model, row.level) for row in rows}) == 1:
        one_legend(figure)
    else:  # each level has records of its own, which the report names
        for ax in axes:
            lines = [own for own in ax.get_lines() if not str(own.get_label()).startswith(" ")]
            ax.legend(handles=lines, framealpha=0.85)
    return figure
