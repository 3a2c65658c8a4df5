"""The ductility-index formula, tested on time histories of an oscillator."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers
from ..base.results import Result, value, verdicts
from ..base.units import G
from ..closed_form.ductility_index import ductility_index
from ..motion.record import Record, as_records
from ..response.oscillators import oscillators
from ..structure.building import Building
from ..structure.spring import Spring, exponents, rule_named
from .rules import under_rule

_WORST = 5


@dataclass(frozen=True)
class Point(Result):
    """One run. `index` is its F and `formula` the formula's at its ductility.

    Below a ductility of 1, and after a collapse, there is no verdict.
    """

    record: str
    component: str | None
    rule: str
    period: float = value("s")
    strength: float = value()
    ductility: float = value()
    index: float = value()
    formula: float = value()
    safe: bool | None = value()
    collapsed: bool = value()
    ve: float = value("m/s")
    elastic_ve: float = value("m/s")


@dataclass(frozen=True)
class Group(Result):
    """The points with a verdict at one period, or under one rule. Ratios are index/formula."""

    rule: str | None
    period: float | None = value("s")
    points: int = value()
    safe_share: float = value()
    mean_ratio: float = value()
    least_ratio: float = value()


@dataclass(frozen=True, eq=False)
class DuctilityStudy(Result):
    """All points, their statistics, and the fit 1/F = `fit_coefficient`·VE^`fit_exponent`.

    In the fit, VE is the elastic oscillator's, in cm/s: that reproduces the published fit.
    """

    safe_share: float
    fit_coefficient: float
    fit_exponent: float
    worst: tuple[Point, ...]
    by_rule: tuple[Group, ...]
    by_period: tuple[Group, ...]
    points: tuple[Point, ...]


def _rule_arguments(spring: Spring) -> dict[str, Any]:
    rule, arguments = (
        rule_named(spring.rule),
        {"rule": spring.rule, "post_yield": spring.post_yield},
    )
    for key, exponent in zip(
        ("unloading_exponent", "slip_exponent"), exponents(spring), strict=True
    ):
        arguments[key] = None if getattr(rule, key) is None else exponent
    if spring.crack_force and spring.yield_force and spring.yield_drift:
        secant = spring.yield_force / spring.yield_drift
        arguments["crack_ratio"] = spring.crack_force / spring.yield_force
        arguments["yield_stiffness_ratio"] = secant / spring.initial_stiffness
    return arguments


def _points(record: Record, spring: Any, mass: Any, settings: dict[str, Any]) -> list[Point]:
    period = 2 * np.pi * np.sqrt(mass / spring.initial_stiffness)
    strength = spring.yield_force / (G * mass)
    elastic = oscillators(record, rule="elastic", period=period, **settings)
    run = oscillators(
        record, period=period, strength=strength, **_rule_arguments(spring), **settings
    )
    index = spring.initial_stiffness * elastic.mean_peak_drift / spring.yield_force
    ductility = run.mean_peak_drift / spring.yield_drift
    judged = (ductility >= 1) & ~run.collapsed
    formula = np.where(judged, ductility_index(np.maximum(ductility, 1)), np.nan)
    safe = verdicts(index >= formula, judged)
    columns = (
        np.round(period, 12),
        strength,
        ductility,
        index,
        formula,
        safe,
        run.collapsed,
        run.ve,
        elastic.ve,
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [Point(record.name, record.component, spring.rule, *row) for row in rows]


def _group(points: list[Point], rule: str | None = None, period: float | None = None) -> Group:
    ratios = np.array([p.index / p.formula for p in points if p.rule == rule or p.period == period])
    figures = (np.mean(ratios >= 1), ratios.mean(), ratios.min()) if len(ratios) else [np.nan] * 3
    return Group(rule, period, len(ratios), *map(float, figures))


def ductility_study(
    building: Building,
    records: Iterable[Record],
    *,
    rules: Sequence[str] | None = None,
    periods: ArrayLike | None = None,
    strengths: ArrayLike | None = None,
    step: float | None = None,
) -> DuctilityStudy:
    """Run a one-storey model under each record and rule, and set each F beside the formula's.

    `periods` (initial, s) or `strengths` (Qy over weight) vary the mass. F is the elastic shear
    over Qy, and μ the drift over δy, each as the mean of the two directions' peaks.
    """
    storey, records = building.storeys[0], as_records(records)
    if (
        len(building.storeys) > 1
        or storey.damper
        or building.p_delta
        or not storey.frame.yield_force
    ):
        raise InputError(
            "the ductility index needs one storey with a yield point, no damper and no P-delta."
        )
    if periods is not None and strengths is not None:
        raise InputError("give periods or strengths, not both.")
    model = "tangent" if building.damping.model == "tangent" else "initial"
    settings = {"damping": building.damping.ratio, "damping_model": model, "step": step}
    points = []
    for rule in dict.fromkeys(rules or [storey.frame.rule]):
        spring, mass = under_rule(building, rule).storeys[0].frame, np.array([storey.mass])
        if periods is not None:
            mass = (
                spring.initial_stiffness * (numbers("period", periods, above=0) / (2 * np.pi)) ** 2
            )
        if strengths is not None:
            mass = storey.frame.yield_force / (G * numbers("strength", strengths, above=0))
        for record in records:
            points += _points(record, spring, np.ravel(mass), settings)
    judged = [point for point in points if point.safe is not None]
    exponent = intercept = np.nan
    if len({point.elastic_ve for point in judged}) > 2:
        logs = np.log([(100 * point.elastic_ve, 1 / point.index) for point in judged])
        exponent, intercept = np.polyfit(logs[:, 0], logs[:, 1], 1)
    return DuctilityStudy(
        float(np.mean([bool(point.safe) for point in judged])) if judged else np.nan,
        float(np.exp(intercept)),
        float(exponent),
        tuple(sorted(judged, key=lambda point: point.index / point.formula)[:_WORST]),
        tuple(_group(judged, rule=rule) for rule in dict.fromkeys(p.rule for p in points)),
        tuple(_group(judged, period=period) for period in sorted({p.period for p in points})),
        tuple(points),
    )
