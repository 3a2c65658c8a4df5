"""From a cyclic test (正負交番載荷実験) to skeletons, and to the rule that suits its loops."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..base import units
from ..base.errors import InputError, at, number, numbers
from ..base.results import FloatArray, Result, hidden_field, value
from ..base.schema import Quantity
from ..files.paths import read_test
from ..response.loops import loop
from ..structure.spring import Spring
from .cyclic_test import clean_path, cycle_measures, envelope, find_loops, fit_skeletons, thinned
from .rule_fit import MeasuredLoops, RuleMisfit, rank_rules


@dataclass(frozen=True, eq=False)
class CyclicFit(Result):
    """A test's skeletons, its cycles, and the rules from best to worst."""

    name: str = value("", "The test's name: that of its file.")
    height: float = value("m", "The specimen's height.")
    limit_drift: float = value("m", "The drift up to which the skeletons have the envelope's area.")
    bilinear: Spring = value("", "The bilinear skeleton.")
    trilinear: Spring | None = value("", "The trilinear skeleton, if a crack force is given.")
    best: Spring = value("", "The skeleton with the best rule and its fitted exponents.")
    rules: tuple[RuleMisfit, ...] = value("", "Every rule's fit, the best first.")
    work: float = value("kN·m", "The measured work of the whole test.")
    best_work: float = value("kN·m", "The work of `best` along the same drifts.")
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
    height: Quantity,
    crack_force: Quantity | None = None,
    limit_drift: Quantity | None = None,
) -> CyclicFit:
    """Find the skeleton, the hysteresis rule and its exponents of a measured cyclic test.

    Each skeleton passes through the envelope at a drift angle of 1/150, is flat after yield, and
    has the envelope's area up to the limit drift. Every rule is then driven along the test's
    drifts, with the exponents that best give back the areas of the measured loops.

    Parameters
    ----------
    test : path or pair of arrays
        A CSV or xlsx table with units in its headings, or (drifts in m, forces in kN).
    height : float or str
        The specimen's height in m, which turns drifts into angles.
    crack_force : float or str, optional
        The crack force in kN. With it the skeleton is trilinear, and without it bilinear.
    limit_drift : float or str, optional
        In m, or an angle such as "1/25". By default the most that both directions reach.

    Returns
    -------
    CyclicFit
        `best` is the Spring to use; `rules` and `heq` show how well it fits.
    """
    span = _positive("height", height, "length")
    crack = None if crack_force is None else _positive("crack_force", crack_force, "force")
    limit = None
    if limit_drift is not None:
        with at("limit_drift"):
            limit = number("it", units.drift(limit_drift, span), above=0)
    if not isinstance(test, str | os.PathLike):
        return _fit("cyclic test", _columns(test), span, crack, limit)
    columns = read_test(Path(test), span)
    with at(test):
        return _fit(Path(test).stem, columns, span, crack, limit)


def _fit(
    name: str,
    columns: tuple[FloatArray, FloatArray],
    height: float,
    crack_force: float | None,
    limit_drift: float | None,
) -> CyclicFit:
    drift, force = columns
    if len(drift) < 8:
        raise InputError("there are too few points for a cyclic test.")
    loops, work = find_loops(drift), float(np.trapezoid(force, drift))
    if work <= 0:
        raise InputError("the loops take no energy; check that force and drift have the same sign.")
    reached = float(min(drift.max(), -drift.min()))
    if limit_drift and limit_drift > 1.02 * reached:
        raise InputError(f"the test reaches {reached:.4g} m both ways, short of the limit drift.")
    limit = limit_drift or reached
    positive, negative = (envelope(drift, force, loops.turns, sign) for sign in (1, -1))
    bilinear, trilinear = fit_skeletons([positive, negative], height, limit, crack_force)

    measured, path = cycle_measures(drift, force, loops.starts), clean_path(drift, loops.turns)
    rules = rank_rules(bilinear, trilinear, MeasuredLoops(path, loops.starts, measured.area, work))
    best = rules[0].spring
    response = loop(best, path)
    modelled = cycle_measures(path, response.force, loops.starts)
    both = np.concatenate([-thinned(negative)[:, :0:-1], thinned(positive)], axis=1)
    return CyclicFit(
        name=name,
        height=height,
        limit_drift=limit,
        bilinear=bilinear,
        trilinear=trilinear,
        best=best,
        rules=rules,
        work=work,
        best_work=response.work,
        amplitude=measured.amplitude,
        ductility=measured.amplitude / (best.yield_drift or np.nan),
        loop_energy=measured.area,
        best_loop_energy=modelled.area,
        heq=measured.heq,
        best_heq=modelled.heq,
        envelope=(both[0], both[1]),
        drift=drift,
        force=force,
        best_force=response.force,
    )
