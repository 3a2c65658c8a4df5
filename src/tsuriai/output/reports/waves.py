"""The part of a report that shows the records: all by name, beside their level's spectrum."""

import warnings
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from ...base.errors import InputWarning
from ...base.phrases import Phrase
from ...motion.code_spectrum import amplification, bedrock_acceleration, design_acceleration
from ...motion.measures import Measures, measures_of
from ...motion.record import Record
from ...motion.spectra import Spectrum, spectra
from ...structure.building import Building
from ..drawing.records import MOST_RECORDS, level_spectra_figure, records_figure
from ..tables.records import measures_table
from .page import part, picture

_MOST_LISTED = 500
# In m/s. Level 1 is 25 kine and the rare earthquake less; level 2 is 50 and the very rare more.
_LEAST_VERY_RARE_PGV = 0.33
_GAP = 1.3


def _are_strong(sizes: Sequence[Measures]) -> list[bool]:
    """Tell level 2 from level 1 by PGV. A set with no gap between the two goes by its median."""
    pgv = np.array([size.pgv for size in sizes])
    strong = pgv >= _LEAST_VERY_RARE_PGV
    if pgv[strong].min(initial=np.inf) < _GAP * pgv[~strong].max(initial=0):
        strong[:] = np.median(pgv) >= _LEAST_VERY_RARE_PGV
    return strong.tolist()


def _covers_very_rare(spectrum: Spectrum, site: Building) -> bool:
    """Tell a wave for the very rare earthquake at the bedrock, which a low Z can make that slow."""
    code = design_acceleration(spectrum.periods, "very-rare", None, site.energy_method.zone)
    fitted = (spectrum.periods >= 0.1) & (spectrum.periods <= 5)
    return bool((spectrum.psa >= 0.8 * code)[fitted].all())


def waves_section(
    records: Sequence[Record],
    site: Building,
    *,
    heading: Phrase | None = None,
    levels: Sequence[str | None] | None = None,
) -> Markup:
    """Return the records' table, accelerations and spectra.

    `levels` says for each record whether it stands for the "rare" or the "very-rare" earthquake.
    Where that is not known, its peak velocity decides.
    """
    listed = records[:_MOST_LISTED]
    sizes = [measures_of(record) for record in listed]
    # Whether a record is long enough matters for the building, which the runs have checked.
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        elastic = spectra(listed)
    known = levels or [None] * len(listed)
    by_level: dict[str, list[Spectrum]] = {"rare": [], "very-rare": []}
    for spectrum, level, is_strong in zip(elastic, known, _are_strong(sizes), strict=False):
        is_strong = is_strong or _covers_very_rare(spectrum, site)
        by_level[level or ("very-rare" if is_strong else "rare")].append(spectrum)
    period, settings = site.periods[0], site.energy_method
    return part(
        "waves.html.jinja",
        heading=heading,
        site=settings,
        at_first_period={
            "period": period,
            "s0": bedrock_acceleration(period),
            "gs": settings.gs or amplification(period, settings.soil),
        },
        least_pgv=_LEAST_VERY_RARE_PGV if by_level["rare"] and not all(known) else None,
        counts={"shown": len(listed), "all": len(records)},
        measures=measures_table(sizes),
        accelerations=picture(records_figure(records[:MOST_RECORDS])),
        drawn=min(len(records), MOST_RECORDS),
        spectra={
            level: picture(level_spectra_figure(own, site, level))
            for level, own in by_level.items()
            if own
        },
    )
