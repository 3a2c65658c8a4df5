"""Cycle factors: how many cycles a record's energy comes in, against a standard motion's."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value
from ..base.threads import Progress
from ..motion.arguments import as_records
from ..motion.batches import in_turns
from ..motion.measures import CYCLE_PERIODS, CycleBand, cycle_factor
from ..motion.record import Record
from ..response.inelastic_spectra import inelastic_spectrum
from ..structure.limit_table import MOTIONS

DUCTILITY, DAMPING = 3.0, 0.02


@dataclass(frozen=True, eq=False)
class RecordCycles(Result):
    """One record's cycle factor (繰返し係数)."""

    name: str = value(meaning="The record's name.")
    component: str | None = value(meaning="The record's component.")
    ve_over_sv: float = value(meaning="ρ, the mean of `by_period`.")
    cycle_factor: float = value(meaning="r = (ρ/1.75)².")
    motion: str = value(meaning="The kind of motion whose cycle factor is nearest.")
    equivalent_cycles: float = value(
        meaning="The mean cycles Ne, over the band, of elastic-perfectly-plastic oscillators with "
        "2 % damping at a ductility of 3."
    )
    periods: FloatArray = value("s", "The periods of the band.")
    by_period: FloatArray = value(meaning="VE(h = 0.10)/Sv(h = 0.05) at each period.")


@dataclass(frozen=True, eq=False)
class Cycles(Result):
    """The cycle factor of a set of records."""

    periods: FloatArray = value("s", "The periods of the band.")
    cycle_factor: float = value(meaning="The mean of the records' cycle factors.")
    scatter: float = value(meaning="Their standard deviation; NaN for one record.")
    motion: str = value(meaning="The kind of motion whose cycle factor is nearest to the mean.")
    equivalent_cycles: float = value(meaning="The mean of the records' measured cycles.")
    records: tuple[RecordCycles, ...] = value(meaning="Each record's figures.")


def nearest_motion(factor: float) -> str:
    """Return the kind of motion whose cycle factor is nearest in ratio."""
    return min(MOTIONS, key=lambda motion: abs(math.log(factor / MOTIONS[motion])))


def _band_periods(band: Sequence[float] | None) -> FloatArray:
    if band is None:
        return CYCLE_PERIODS.copy()
    ends = numbers("band", band, above=0)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise InputError("band must be two rising periods, such as 0.5,1.5.")
    return np.linspace(ends[0], ends[1], len(CYCLE_PERIODS))


def _record_cycles(record: Record, periods: FloatArray, ratios: FloatArray) -> RecordCycles:
    mean = float(ratios.mean())
    yielding = inelastic_spectrum(record, periods[::5], ductility=DUCTILITY, damping=DAMPING)
    return RecordCycles(
        name=record.name,
        component=record.component,
        ve_over_sv=mean,
        cycle_factor=cycle_factor(mean),
        motion=nearest_motion(cycle_factor(mean)),
        equivalent_cycles=float(yielding.cycles.mean()),
        periods=periods,
        by_period=ratios,
    )


def cycles(
    records: Iterable[Record],
    *,
    band: Sequence[float] | None = None,
    progress: Progress | None = None,
) -> Cycles:
    """Return the cycle factors (繰返し係数) of records, and their mean.

    r = (ρ/1.75)², where ρ is the mean of VE(h = 0.10)/Sv(h = 0.05) over a band of periods. A
    standard motion has r = 1. The factor does not depend on a record's scale.

    Parameters
    ----------
    records : Record or iterable of Record
        The ground motions.
    band : (float, float), default (0.5, 1.5)
        The shortest and the longest period in s.
    progress : callable, optional
        Called after each record with the number done and the number of records.

    Returns
    -------
    Cycles
        The mean factor and its scatter, with each record's figures in `records`.
    """
    periods, records = _band_periods(band), as_records(records)
    by_period = in_turns(CycleBand(periods).ratios, records, 2 * len(periods))
    rows = []
    for record, ratios in zip(records, by_period, strict=True):
        rows.append(_record_cycles(record, periods, ratios))
        if progress:
            progress(len(rows), len(records))
    factors = np.array([row.cycle_factor for row in rows])
    return Cycles(
        periods=periods,
        cycle_factor=float(factors.mean()),
        scatter=float(factors.std(ddof=1)) if len(rows) > 1 else np.nan,
        motion=nearest_motion(factors.mean()),
        equivalent_cycles=float(np.mean([row.equivalent_cycles for row in rows])),
        records=tuple(rows),
    )
