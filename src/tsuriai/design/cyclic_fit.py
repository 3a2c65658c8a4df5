"""From a cyclic test (正負交番載荷実験) to the spring that follows its loops."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..base import units
from ..base.errors import InputError, at, number, numbers, warn
from ..base.results import FloatArray, Result, hidden_field, value
from ..base.schema import Quantity
from ..files.paths import read_test
from ..response.loops import loop
from ..structure.spring import Spring
from .cyclic_doubts import doubts_of
from .cyclic_test import (
    SECANT_ANGLE,
    crack_drift_of,
    cycle_measures,
    envelope,
    find_loops,
    fit_skeletons,
    thinned,
)
from .measured_loops import MeasuredLoops
from .rule_fit import Crack, RuleMisfit, rank_rules


@dataclass(frozen=True, eq=False)
class CyclicFit(Result):
    """A test's skeletons, its cycles, and the rules from best to worst."""

    name: str = value("", "The test's name: that of its file.")
    height: float = value("m", "The specimen's height, if it is given.")
    limit_drift: float = value("m", "The drift up to which the skeletons have the envelope's area.")
    bilinear: Spring | None = value(
        "", "The ductility index's skeleton, through the envelope at 1/150 if the test gets there."
    )
    trilinear: Spring | None = value("", "Likewise, if a crack force is given.")
    best: Spring = value("", "The spring to use: the best rule, with all its keys fitted.")
    force_error: float = value("", "The root-mean-square error of its force, over the test's.")
    misfit: float = value("", "Likewise of its loops' areas.")
    rules: tuple[RuleMisfit, ...] = value("", "Every rule's fit, the best first.")
    work: float = value("kN·m", "The measured work of the whole test.")
    best_work: float = value("kN·m", "That of `best`, by trapezoids between the same rows.")
    amplitude: FloatArray = value("m", "Each cycle's amplitude.")
    ductility: FloatArray = value("", "μ: that amplitude over the yield drift of `best`.")
    loop_energy: FloatArray = value("kN·m", "Each cycle's measured loop area.")
    best_loop_energy: FloatArray = value("kN·m", "The same under `best`.")
    heq: FloatArray = value("", "Each cycle's equivalent damping, area/(4π·½·Qmax·δmax).")
    best_heq: FloatArray = value("", "The same under `best`.")
    envelope: tuple[FloatArray, FloatArray] = value("", "The envelope's drifts (m), forces (kN).")
    drift: FloatArray = hidden_field("The measured drifts in m.")
    force: FloatArray = hidden_field("The measured forces in kN.")
    best_force: FloatArray = hidden_field("The forces of `best` in kN.")


def _positive(name: str, given: Quantity, kind: str) -> float:
    with at(name):
        size = units.quantity(given, kind)
    return number(name, size, above=0)


def _columns(test: tuple[ArrayLike, ArrayLike]) -> tuple[FloatArray, FloatArray]:
    if not isinstance(test, tuple | list | np.ndarray) or len(test) != 2:
        raise InputError("give a file, or the pair (drifts in m, forces in kN).")
    drift, force = numbers("drift", test[0]), numbers("force", test[1])
    if drift.ndim != 1 or drift.shape != force.shape:
        raise InputError("the drifts and forces must be two rows of the same length.")
    return drift.copy(), force.copy()


def fit_cyclic(
    test: str | os.PathLike[str] | tuple[ArrayLike, ArrayLike],
    *,
    height: Quantity | None = None,
    crack_force: Quantity | None = None,
    limit_drift: Quantity | None = None,
) -> CyclicFit:
    """Find the spring that follows a measured cyclic test (正負交番載荷実験).

    Every rule, your own included, is driven along the test's drifts. Its skeleton and its own keys
    are fitted to the measured force and the loops' areas together. Of two that fit alike, the
    simpler is preferred.

    Parameters
    ----------
    test : path or pair of arrays
        A CSV or xlsx table with units in its headings, or (drifts in m, forces in kN).
    height : float or str, optional
        The specimen's height in m. Drifts given as angles need it, and so do the skeletons
        `bilinear` and `trilinear`, which pass through the envelope at 1/150.
    crack_force : float or str, optional
        The force in kN at which the specimen was seen to crack. By default it is fitted too.
    limit_drift : float or str, optional
        The drift up to which those two skeletons have the envelope's area, in m or as an angle
        such as "1/25". By default the most that both directions reach.

    Returns
    -------
    CyclicFit
        `best` is the Spring to use; `force_error`, `misfit` and `rules` show how well it fits.

    Warns
    -----
    InputWarning
        Of a poor fit, of a strength above any measured force, of two sides that differ by more
        than a fifth, and of a drift that does not start from zero.
    """
    span = None if height is None else _positive("height", height, "length")
    crack = None if crack_force is None else _positive("crack_force", crack_force, "force")
    limit = None
    if limit_drift is not None:
        if span is None:
            raise InputError(
                "the limit drift is that of the skeletons at 1/150, which need --height."
            )
        with at("limit_drift"):
            limit = number("it", units.drift(limit_drift, span), above=0)
    if isinstance(test, str | os.PathLike):
        columns = read_test(Path(test), span)
        with at(test):
            fit = _fit(Path(test).stem, columns, span, crack, limit)
    else:
        fit = _fit("cyclic test", _columns(test), span, crack, limit)
    for doubt in doubts_of(fit):
        warn(doubt)
    return fit


def _secant_skeletons(
    curves: list[FloatArray],
    height: float | None,
    limit: float,
    crack_force: float | None,
    *,
    is_asked_for: bool,
) -> tuple[Spring | None, Spring | None]:
    """Return the skeletons at 1/150. A test that has none is refused only if they are asked for."""
    secant_drift = SECANT_ANGLE * (height or np.inf)
    if limit <= secant_drift and is_asked_for:
        raise InputError(
            f"the limit drift ({limit:.4g} m) must be past a drift angle of 1/150 "
            f"({secant_drift:.4g} m); check the height and the drift's unit."
        )
    if limit <= secant_drift:
        return None, None
    try:
        return fit_skeletons(curves, secant_drift, limit, crack_force)
    except InputError:
        cracks_later = any((crack_force or 0) >= np.interp(secant_drift, *each) for each in curves)
        if is_asked_for or (crack_force and cracks_later):
            raise
        return None, None


def _fit(
    name: str,
    columns: tuple[FloatArray, FloatArray],
    height: float | None,
    crack_force: float | None,
    limit_drift: float | None,
) -> CyclicFit:
    drift, force = columns
    if len(drift) < 8:
        raise InputError("there are too few points for a cyclic test.")
    loops = find_loops(drift)
    test = MeasuredLoops(drift, force, loops.starts)
    if (
        not force.any()
        or test.work < -test.least_work
        or (test.work < test.least_work and force @ drift < 0)
    ):
        raise InputError("the loops take no energy; check that force and drift have the same sign.")
    reached = float(max(min(drift.max(), -drift.min()), 0))
    if limit_drift and limit_drift > 1.02 * reached:
        raise InputError(f"the test reaches {reached:.4g} m both ways, short of the limit drift.")
    limit = limit_drift or reached
    positive, negative = (envelope(drift, force, loops.turns, sign) for sign in (1, -1))
    pushed = [curve for curve in (positive, negative) if curve[0, -1] > 0.01 * np.ptp(drift)]
    if crack_force and crack_force >= min(curve[1].max() for curve in pushed):
        raise InputError(f"the crack force ({crack_force:g} kN) must be below the envelope's peak.")
    bilinear, trilinear = _secant_skeletons(
        [positive, negative], height, limit, crack_force, is_asked_for=bool(limit_drift)
    )
    crack = None
    if crack_force:
        drifts = [crack_drift_of(curve, crack_force) for curve in pushed]
        crack = Crack(crack_force, float(np.mean(drifts)))
    rules = rank_rules(test, crack)
    best = rules[0]
    response = loop(best.spring, test.path)
    measured = cycle_measures(drift, force, loops.starts)
    modelled = cycle_measures(test.path, response.force, loops.starts)
    both = np.concatenate([-thinned(negative)[:, :0:-1], thinned(positive)], axis=1)
    return CyclicFit(
        name=name,
        height=height or np.nan,
        limit_drift=limit,
        bilinear=bilinear,
        trilinear=trilinear,
        best=best.spring,
        force_error=best.force_error,
        misfit=best.misfit,
        rules=rules,
        work=test.work,
        best_work=float(np.trapezoid(response.force, test.path)),
        amplitude=measured.amplitude,
        ductility=measured.amplitude / (best.spring.yield_drift or np.nan),
        loop_energy=measured.area,
        best_loop_energy=modelled.area,
        heq=measured.heq,
        best_heq=modelled.heq,
        envelope=(both[0], both[1]),
        drift=drift,
        force=force,
        best_force=response.force,
    )
