"""Records beside a design earthquake: its spectrum, their levels, matching and choosing."""

from __future__ import annotations

from collections.abc import Iterable
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers
from ..base.results import FloatArray
from ..motion.arguments import as_records
from ..motion.reading import Source
from ..motion.record import Record
from ..motion.selection import Selection, select_for
from ..motion.simulation.oscillators import Target
from ..motion.waves import WaveRequest, tabulated_target
from ..structure.building import Building, optional_building
from .level import levels, matched, warn_of_large_scales
from .prediction import balance_for
from .site_waves import order_for
from .sources import records_or_sources

_USUAL_PERIODS = np.geomspace(0.1, 5, 50)


def _target(building: Building | None, **site: object) -> Target:
    return order_for(WaveRequest().replace(**site), optional_building(building)).target


def code_spectrum(
    periods: ArrayLike,
    *,
    soil: int | None = None,
    level: str = "very-rare",
    zone: float | None = None,
    gs: float | None = None,
    target: str = "code",
    building: Building | None = None,
) -> FloatArray:
    """Return the code's 5 % acceleration spectrum (告示スペクトル) in m/s².

    Parameters
    ----------
    periods : array_like
        The periods T in s.
    soil, level, zone, gs, building : optional
        The site and the earthquake, as in `wave`; by default the very rare one at the bedrock.
    target : {"code", "energy"}, default "code"
        "code" gives S0·Z·Gs. "energy" gives (2π/T)·V(T), which for a building is the design
        earthquake that `level` measures against.
    """
    found = _target(building, target=target, soil=soil, level=level, zone=zone, gs=gs)
    at_periods = numbers("period", periods, above=0)
    return found.acceleration(at_periods.ravel()).reshape(at_periods.shape)[()]


@overload
def level(building: Building, records: Record) -> float: ...
@overload
def level(building: Building, records: Iterable[Record]) -> FloatArray: ...
def level(building: Building, records: Record | Iterable[Record]) -> float | FloatArray:
    """Return how strong a record is beside a building's design earthquake, which has level 1.

    It is the geometric mean of the record's 5 % pSv over the design one, from the building's
    elastic period to its lengthened one; or at the period of its isolators.

    Parameters
    ----------
    building : Building
        The model, with its `energy_method` settings.
    records : Record, or several
        Several give an array.
    """
    balance = balance_for(building)
    balance.warn_of_site()
    found = levels(balance, as_records(records))
    return float(found[0]) if isinstance(records, Record) else found


@overload
def match(building: Building, records: Record) -> Record: ...
@overload
def match(building: Building, records: Iterable[Record]) -> list[Record]: ...
def match(building: Building, records: Record | Iterable[Record]) -> Record | list[Record]:
    """Return a record scaled to `level` 1, with a warning if that takes a factor above 5.

    Parameters
    ----------
    building : Building
        The model, with its `energy_method` settings.
    records : Record, or several
        Several give a list.
    """
    found = matched(balance_for(building), as_records(records))
    return found[0] if isinstance(records, Record) else list(found)


def select(
    records: Iterable[Record | Source] | Source,
    building: Building | None = None,
    *,
    count: int | None = None,
    max_scale: float | None = None,
    periods: ArrayLike | None = None,
    target: str | None = None,
    spectrum: tuple[ArrayLike, ArrayLike] | None = None,
    soil: int | None = None,
    level: str = "very-rare",
    zone: float | None = None,
    gs: float | None = None,
    threads: int | None = None,
) -> Selection:
    """Scale records to a target, and choose the set whose geometric-mean spectrum is nearest to it.

    Each record gets the factor of its own best fit. The fit is the root mean square of the
    logarithm of a 5 % spectrum over the target.

    Parameters
    ----------
    records : several Records or sources
        The candidates.
    building : Building, optional
        The model whose design earthquake is the target, or whose site the code's spectrum takes.
    count : int, optional
        How many to choose. By default all are kept.
    max_scale : float, optional
        Records that need a larger factor on their files' samples are left out.
    periods : array_like, optional
        The periods of the fit in s; by default 50 from 0.1 to 5 s. With a building and no periods,
        records are scaled over the band of its `level`, and chosen from 0.2 times that band's
        shortest period to 1.5 times its longest.
    target : {"code", "energy"}, optional
        As in `wave`. By default it is "energy" with a building, and else "code".
    spectrum : (array_like, array_like), optional
        Periods in s and Sa in m/s², which replace the code's spectrum.
    soil, level, zone, gs : optional
        The site and the earthquake, as in `wave`.
    threads : int, optional
        The number of threads; all cores by default.

    Returns
    -------
    Selection
        The scaled `records` and their fit. `write_suite` keeps them in a suite.
    """
    band = None
    if periods is None and building is not None:
        # The level's band is too narrow to tell shapes apart, and leaves out the higher modes.
        band = balance_for(building).level_periods()
        periods = np.geomspace(0.2 * band[0], 1.5 * band[-1], len(_USUAL_PERIODS))
    at_periods = np.unique(
        numbers("period", _USUAL_PERIODS if periods is None else periods, above=0)
    )
    if spectrum is None:
        target = target or ("code" if building is None else "energy")
        wanted = _target(building, target=target, soil=soil, level=level, zone=zone, gs=gs)
    elif target or soil or zone or gs or level != "very-rare":
        raise InputError(
            "a given spectrum replaces the code's; leave out soil, level, zone and gs."
        )
    else:
        wanted = tabulated_target(*spectrum, span=at_periods)
    candidates = records_or_sources(records, building)
    result = select_for(
        wanted,
        at_periods,
        candidates,
        scaled_at=band,
        count=count,
        max_scale=max_scale,
        threads=threads,
    )
    if max_scale is None:
        warn_of_large_scales(result.records)
    return result
