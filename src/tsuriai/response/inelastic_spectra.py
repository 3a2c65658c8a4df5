"""Constant-ductility (塑性率一定) and constant-strength spectra."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, numbers, unknown, warn
from ..base.phrases import Phrase, first_few
from ..base.results import FloatArray, Result, Several, value
from ..motion.arguments import as_records
from ..motion.record import Record, label
from ..structure.parameter import showing_keys
from ..structure.rules import rule_keys, rule_named
from ..structure.rules.explaining import explaining_keys
from .oscillator_set import OscillatorSet
from .oscillators import results_of, warn_if_doubtful
from .strength_search import greatest_strengths

DEFAULT_PERIODS = np.geomspace(0.1, 5, 50)

_Setting = TypeVar("_Setting", bound=float | None)


@dataclass(frozen=True, eq=False)
class InelasticSpectrum(Result):
    """Yielding oscillators by period, per tonne. Values are NaN where there is no answer."""

    name: str = value("", "The record's name.")
    component: str | None = value("", "The record's component.")
    scale: float = value("", "The factor on the record's samples.")
    rule: str = value("", "The hysteresis rule.")
    damping: float = value("", "The damping ratio.")
    periods: FloatArray = value("s", "The initial periods.")
    strength: FloatArray = value("", "The yield force Qy over the weight.")
    ductility: FloatArray = value("", "The peak drift over δy.")
    sd: FloatArray = value("m", "The peak drift.")
    sa: FloatArray = value("m/s²", "The peak absolute acceleration.")
    ve: FloatArray = value("m/s", "VE = √(2E/M), from the input energy E at the end.")
    plastic_energy: FloatArray = value("kN·m", "Wp, what the spring dissipated.")
    cycles: FloatArray = value("", "The equivalent cycles, Wp/(4·Qy·(δmax − δy)).")


@explaining_keys
@showing_keys(rule_keys())
def inelastic_spectrum(
    record: Record | Iterable[Record],
    periods: ArrayLike | None = None,
    *,
    ductility: ArrayLike | None = None,
    strength: ArrayLike | None = None,
    rule: str = "bilinear",
    damping: float = 0.05,
    post_yield: float = 0.0,
    crack_ratio: float | None = None,
    yield_stiffness_ratio: float | None = None,
    damping_model: str = "initial",
    step: float | None = None,
    threads: int | None = None,
    **parameters: float | None,
) -> InelasticSpectrum | Several[InelasticSpectrum]:
    """Return the spectrum of yielding oscillators at a constant ductility or strength.

    Ductility is not monotonic in strength, so the greatest strength that reaches it is returned. A
    few of the most demanding runs are repeated at half the step, and a warning says if they change.

    Parameters
    ----------
    record : Record, or several
        The ground motion.
    periods : array, optional
        The initial periods in s; by default 50 from 0.1 to 5 s.
    ductility : float or list, optional
        The peak drift over the yield drift δy, at least 1. Give this or `strength`.
    strength : float or list, optional
        The yield force Qy over the weight.
    rule : str, default "bilinear"
        The hysteresis rule.
    damping : float, default 0.05
        The damping ratio.
    post_yield : float, default 0
        The slope after yield over Qy/δy.
    crack_ratio, yield_stiffness_ratio : float, optional
        A crack point, as Qc/Qy and (Qy/δy)/K0.
    damping_model : {"initial", "tangent"}, default "initial"
        The stiffness to which the damping is proportional.
    step : float, optional
        The time step in s; by default a hundredth of each period.
    threads : int, optional
        The number of threads; all cores by default.
    **parameters : float
        The keys of a rule of your own.

    Returns
    -------
    InelasticSpectrum
        Values by period. They are NaN, with a warning, where no strength reaches the ductility or
        the oscillator collapses. Several records, ductilities or strengths give a spectrum for each
        pair, record by record, and fields with a first axis for those.
    """
    if strangers := parameters.keys() - rule_keys():
        known = inspect.signature(inelastic_spectrum).parameters
        raise unknown("argument", strangers.pop(), dict.fromkeys([*known, *rule_keys()]))
    if (ductility is None) == (strength is None):
        raise InputError("give one of ductility and strength.")
    period = numbers("period", DEFAULT_PERIODS if periods is None else periods, above=0).flatten()

    def oscillators_of(one: Record, strength: ArrayLike) -> OscillatorSet:
        return OscillatorSet(
            one,
            strength=strength,
            rule=rule,
            period=period,
            damping=number("damping", damping),
            post_yield=_single("post_yield", post_yield),
            crack_ratio=_single("crack_ratio", crack_ratio),
            yield_stiffness_ratio=_single("yield_stiffness_ratio", yield_stiffness_ratio),
            damping_model=damping_model,
            step=step,
            threads=threads,
            **{key: _single(key, item) for key, item in parameters.items()},
        )

    if ductility is None:
        constants = numbers("strength", strength, above=0)
    else:
        constants = numbers("ductility", ductility, least=1)
    spectra = [
        _spectrum(one, partial(oscillators_of, one), rule, constant, ductility is not None)
        for one in as_records(record)
        for constant in constants.ravel().tolist()
    ]
    is_single = isinstance(record, Record) and not constants.ndim
    return spectra[0] if is_single else Several(tuple(spectra))


def _spectrum(
    record: Record,
    oscillators_of: Callable[..., OscillatorSet],
    rule: str,
    constant: float,
    is_ductility: bool,
) -> InelasticSpectrum:
    """Return the spectrum at a constant that is a ductility, or else a strength."""
    batch = oscillators_of(strength=1.0 if is_ductility else constant)
    period, found = np.array(batch.of.period), np.array(batch.of.strength)
    if is_ductility:
        found = greatest_strengths(batch, constant, rule_named(rule).roughness)
        batch = oscillators_of(strength=np.nan_to_num(found, nan=1.0))
    result = results_of(batch)
    valid = np.isfinite(found) & ~result.collapsed
    if not valid.all():
        what = Phrase(
            "no strength reaches that ductility" if is_ductility else "the oscillator collapses"
        )
        where = first_few([f"{item:.3g}" for item in period[~valid]], 20)
        warn(
            Phrase(
                "{record}: {what} at T = {where} s.",
                record=label(record.name, record.component),
                what=what,
                where=where,
            )
        )
    warn_if_doubtful(record, batch, result, among=valid)

    def where_valid(values: FloatArray) -> FloatArray:
        return np.where(valid, values, np.nan)

    return InelasticSpectrum(
        name=record.name,
        component=record.component,
        scale=record.scale,
        rule=rule,
        damping=float(batch.of.damping[0]),
        periods=period,
        strength=where_valid(found) if is_ductility else found,
        ductility=where_valid(result.ductility),
        sd=where_valid(result.peak_drift),
        sa=where_valid(result.peak_acceleration),
        ve=where_valid(result.ve),
        plastic_energy=where_valid(result.energy.plastic),
        cycles=where_valid(result.cycles),
    )


def _single(name: str, given: _Setting) -> _Setting:
    if given is not None and np.ndim(given):
        raise InputError(f"{name} must be a single value.")
    return given
