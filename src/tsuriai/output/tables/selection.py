"""The table of a chosen set of records."""

import numpy as np

from ...base.phrases import Phrase
from ...motion.record import label
from ...motion.selection import Selection
from .table import Page, Table

_MOST_ROWS = 50


def selection_page(result: Selection) -> Page:
    """Return the records with their scales, and how well their mean fits."""
    rows, ratio = result.chosen[:_MOST_ROWS], result.mean / result.target
    title = Phrase("{count:,} of {of:,} records", count=len(result), of=result.candidates)
    table = Table(title).name("record", [label(row.name, row.component) for row in rows])
    table.of(rows, ("scale", "scale", ".3f"), ("PGA [m/s²]", "pga", ".2f"))
    page: Page = [table.add("own misfit", [row.misfit for row in rows], ".3f")]
    if len(rows) < len(result):
        page.append(Phrase("These are the first {count}; --csv holds them all.", count=len(rows)))
    if result.left_out:
        page.append(Phrase("Left out for too large a scale: {count:,}.", count=result.left_out))
    fit = Phrase(
        "From {shortest:.3g} to {longest:.3g} s, the set's geometric mean has a misfit of "
        "{misfit:.3f} (the root mean square of its logarithm over the target). It runs from "
        "{least:.2f} times the target, at {period:.3g} s, to {most:.2f} times.",
        shortest=result.periods.min(),
        longest=result.periods.max(),
        misfit=result.misfit,
        least=ratio.min(),
        period=result.periods[np.argmin(ratio)],
        most=ratio.max(),
    )
    return [*page, fit]
