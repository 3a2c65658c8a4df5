"""Constant-ductility (塑性率一定) and constant-strength spectra."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, numbers, warn
from ..base.results import FloatArray, Result, value
from ..motion.record import Record, label
from ..structure.spring import rule_named
from .oscillator_set import OscillatorSet
from .oscillators import results_of
from .strength_search import greatest_strengths

DEFAULT_PERIODS = np.geomspace(0.1, 5, 50)


@dataclass(frozen=True, eq=False)
class InelasticSpectrum(Result):
    """Yielding oscillators by period, per tonne. `strength` is Qy over the weight."""

    name: str
    component: str | None
    scale: float
    rule: str
    damping: float
    periods: FloatArray = value("s")
    strength: FloatArray = value()
    ductility: FloatArray = value()
    sd: FloatArray = value("m")
    sa: FloatArray = value("m/s²")
    ve: FloatArray = value("m/s")
    plastic_energy: FloatArray = value("kN·m")
    cycles: FloatArray = value()


def inelastic_spectrum(
    record: Record,
    periods: ArrayLike | None = None,
    *,
    ductility: float | None = None,
    strength: float | None = None,
    rule: str = "bilinear",
    damping: float = 0.05,
    **settings: Any,
) -> InelasticSpectrum:
    """Return the spectrum at one `ductility` (peak drift over δy) or at one `strength`.

    Ductility is not monotonic in strength: the greatest strength that reaches it is returned, and
    NaN where none does. `settings` are single values of the other arguments of `oscillators`.
    """
    if (ductility is None) == (strength is None):
        raise InputError("give one of ductility and strength.")
    period = numbers("period", DEFAULT_PERIODS if periods is None else periods, above=0).flatten()
    for key, item in settings.items():
        if np.ndim(item):
            raise InputError(f"{key} must be a single value.")
    batch = partial(
        OscillatorSet, record, rule=rule, damping=number("damping", damping), **settings
    )
    if ductility is None:
        found = np.full(len(period), number("strength", strength, above=0))
    else:
        target = number("ductility", ductility, least=1)
        sweep = not rule_named(rule).smooth
        found = greatest_strengths(batch(period=period, strength=1.0), target, sweep=sweep)
    result = results_of(batch(period=period, strength=np.nan_to_num(found, nan=1.0)))
    valid = np.isfinite(found) & ~result.collapsed
    if not valid.all():
        what = "no strength reaches that ductility" if ductility else "the oscillator collapses"
        where = ", ".join(f"{item:.3g}" for item in period[~valid])
        warn(f"{label(record.name, record.component)}: {what} at T = {where} s.")
    values = (result.ductility, result.peak_drift, result.peak_acceleration, result.ve)
    columns = [np.where(valid, v, np.nan) for v in (*values, result.energy.plastic, result.cycles)]
    strengths = np.where(valid, found, np.nan) if ductility else found
    return InelasticSpectrum(
        record.name, record.component, record.scale, rule, damping, period, strengths, *columns
    )
