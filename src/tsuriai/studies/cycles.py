"""Cycle factors: how many cycles a record's energy comes in, against a standard motion's."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value
from ..closed_form.energy_balance import MOTIONS
from ..motion.measures import CYCLE_PERIODS, cycle_factor, ve_over_sv
from ..motion.record import Record, as_records
from ..response.inelastic_spectra import inelastic_spectrum

DUCTILITY, DAMPING = 3.0, 0.02


@dataclass(frozen=True, eq=False)
class RecordCycles(Result):
    """One record. `ve_over_sv` is the mean of `by_period`.

    `equivalent_cycles` is the mean Ne over the band of elastic-perfectly-plastic oscillators with
    2 % damping, at a ductility of 3.
    """

    name: str
    component: str | None
    ve_over_sv: float
    cycle_factor: float
    motion: str
    equivalent_cycles: float
    periods: FloatArray = value("s")
    by_period: FloatArray = value()


@dataclass(frozen=True, eq=False)
class Cycles(Result):
    """A set of records: the mean of their cycle factors, and its standard deviation."""

    periods: FloatArray = value("s")
    cycle_factor: float = value()
    scatter: float = value()
    motion: str = value()
    equivalent_cycles: float = value()
    records: tuple[RecordCycles, ...] = value()


def nearest_motion(factor: float) -> str:
    """Return the kind of motion whose cycle factor is nearest in ratio."""
    return min(MOTIONS, key=lambda motion: abs(math.log(factor / MOTIONS[motion])))


def cycles(records: Iterable[Record], *, band: tuple[float, float] | None = None) -> Cycles:
    """Return r = (ρ/1.75)² for each record, where ρ is the mean of VE/Sv over `band` (s).

    The band is 0.5 to 1.5 s by default.
    """
    periods = CYCLE_PERIODS.copy()
    if band is not None:
        ends = numbers("band", band, above=0)
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise InputError("band must be two rising periods, such as 0.5,1.5.")
        periods = np.linspace(ends[0], ends[1], len(periods))
    rows = []
    for record in as_records(records):
        ratios = ve_over_sv(record, periods)
        mean, factor = float(ratios.mean()), float(cycle_factor(ratios.mean()))
        yielding = inelastic_spectrum(record, periods[::5], ductility=DUCTILITY, damping=DAMPING)
        figures = mean, factor, nearest_motion(factor), float(yielding.cycles.mean())
        rows.append(RecordCycles(record.name, record.component, *figures, periods, ratios))
    factors = np.array([row.cycle_factor for row in rows])
    return Cycles(
        periods,
        float(factors.mean()),
        float(factors.std(ddof=1)) if len(rows) > 1 else np.nan,
        nearest_motion(factors.mean()),
        float(np.mean([row.equivalent_cycles for row in rows])),
        tuple(rows),
    )
