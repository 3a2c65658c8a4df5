"""The ductility-index formula, tested on time histories of an oscillator."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value
from ..base.units import G
from ..motion.arguments import as_records
from ..motion.record import Record
from ..structure.building import Building
from ..structure.kinds import refuse_members
from ..structure.other_rule import Choice, choices_of
from ..structure.stiffness import bends
from ..verification.level import matched
from ..verification.prediction import balance_for
from .ductility_points import Point, check_steps, points_of, run_series, warn_of_short_records
from .variations import under_rule

_WORST = 5
CM_IN_A_M = 100


@dataclass(frozen=True)
class Group(Result):
    """The points with a verdict at one period, or under one rule."""

    rule: str | None = value("", "The rule, if the group is a rule's.")
    period: float | None = value("s", "The period, if the group is a period's.")
    points: int = value("", "The number of points with a verdict.")
    safe_share: float = value("", "The share of them at which the formula is safe.")
    mean_ratio: float = value("", "The mean of F over the formula's.")
    least_ratio: float = value("", "The least F over the formula's.")


@dataclass(frozen=True, eq=False)
class DuctilityStudy(Result):
    """All points, their statistics, and the fit 1/F = `fit_coefficient`·VE^`fit_exponent`.

    In the fit, VE is the elastic oscillator's in cm/s, as in the published study.
    """

    safe_share: float = value("", "The share of the points with a verdict that are safe.")
    fit_coefficient: float = value("", "The fit's 1/F at VE = 1 cm/s.")
    fit_exponent: float = value("", "The fit's slope on logarithmic scales.")
    worst: tuple[Point, ...] = value("", "The five points of the least F over the formula's.")
    by_rule: tuple[Group, ...] = value("", "The statistics of each rule.")
    by_period: tuple[Group, ...] = value("", "The statistics of each period.")
    points: tuple[Point, ...] = value("", "Every run: by rule, then by record, then by mass.")


def group_of(
    judged: Sequence[Point], *, rule: str | None = None, period: float | None = None
) -> Group:
    """Return the statistics of some points that have a verdict."""
    ratios = np.array([point.index / point.formula for point in judged])
    return Group(
        rule=rule,
        period=period,
        points=len(ratios),
        safe_share=float(np.mean(ratios >= 1)) if judged else np.nan,
        mean_ratio=float(ratios.mean()) if judged else np.nan,
        least_ratio=float(ratios.min()) if judged else np.nan,
    )


def fitted_power_law(judged: Sequence[Point]) -> tuple[float, float]:
    """Return c and b of 1/F = c·VE^b, with VE in cm/s, by least squares on the logarithms."""
    velocity = CM_IN_A_M * np.array([point.elastic_ve for point in judged])
    if len(np.unique(velocity)) < 3:
        return np.nan, np.nan
    required_strength = 1 / np.array([point.index for point in judged])
    exponent, intercept = np.polyfit(np.log(velocity), np.log(required_strength), 1)
    return float(np.exp(intercept)), float(exponent)


def study_of(points: Sequence[Point]) -> DuctilityStudy:
    """Return the statistics of these points."""
    judged = [point for point in points if point.safe is not None]
    by_rule: dict[str, list[Point]] = {point.rule: [] for point in points}
    by_period: dict[float, list[Point]] = {point.period: [] for point in points}
    for point in judged:
        by_rule[point.rule].append(point)
        by_period[point.period].append(point)
    coefficient, exponent = fitted_power_law(judged)
    return DuctilityStudy(
        safe_share=group_of(judged).safe_share,
        fit_coefficient=coefficient,
        fit_exponent=exponent,
        worst=tuple(sorted(judged, key=lambda point: point.index / point.formula)[:_WORST]),
        by_rule=tuple(group_of(own, rule=rule) for rule, own in by_rule.items()),
        by_period=tuple(group_of(by_period[period], period=period) for period in sorted(by_period)),
        points=tuple(points),
    )


def _check_oscillator(building: Building) -> None:
    """Refuse a model that is not what the formula describes: one mass on one yielding spring."""
    refuse_members(building, "the ductility index")
    storey = building.storeys[0]
    faults = {
        f"has {len(building.storeys)} storeys": len(building.storeys) > 1,
        "is isolated": storey.isolation,
        "has several springs in its frame": len(storey.frames) > 1,
        "has a damper": bool(storey.dampers),
        "has a viscous device": bool(storey.viscous_devices),
        "has P-delta": building.p_delta,
        "has a [moment_frame]": building.moment_frame,
        "bends, sways or rocks": bends(building),
        "has no yield point": not storey.frames[0].yield_force,
    }
    for fault, found in faults.items():
        if found:
            raise InputError(
                "the ductility index needs one storey on one spring with a yield point, and "
                f"nothing else, but this model {fault}. See example:oscillator."
            )


def _masses(
    building: Building, periods: FloatArray | None, strengths: ArrayLike | None
) -> FloatArray:
    """Return the masses in t that give the model, as it stands, these periods or strengths."""
    storey = building.storeys[0]
    if periods is not None and strengths is not None:
        raise InputError("give periods or strengths, not both.")
    if periods is not None:
        return storey.frames[0].initial_stiffness * (periods / (2 * np.pi)) ** 2
    if strengths is not None:
        force = storey.frames[0].yield_force or np.nan
        return force / (G * numbers("strength", strengths, above=0).ravel())
    return np.array([storey.mass])


def ductility_study(
    building: Building,
    records: Iterable[Record],
    *,
    rules: Sequence[Choice] | None = None,
    periods: ArrayLike | None = None,
    strengths: ArrayLike | None = None,
    step: float | None = None,
    match: bool = False,
) -> DuctilityStudy:
    """Test the formula for the ductility index (靭性指標) on time histories of an oscillator.

    A run's F is the peak shear of an elastic oscillator over Qy, and its μ is the peak drift over
    δy, each as the mean of the two directions. The formula F = √(2μ − 1)/(0.75·(1 + 0.05μ)) is
    safe for a run whose F is at least that.

    Parameters
    ----------
    building : Building
        One storey on one spring with a yield point.
    records : iterable of Record
        The ground motions. The published study scaled them to 50 kine by plain integration:
        `read_record(…, pgv=0.5, pgv_method="integral")`.
    rules : list of str, Spring or dict, optional
        The rules, as for `compare_rules`; by default the model's own. Each carries the same masses.
    periods : array, optional
        Initial periods in s, which the model's own skeleton is given by varying the mass.
    strengths : array, optional
        Values of Qy over the weight, in place of `periods`.
    step : float, optional
        The time step in s; by default a hundredth of each period.
    match : bool, default False
        Whether to scale each record first to the design earthquake of the model as it stands.

    Returns
    -------
    DuctilityStudy
        A `Point` for each run, and the statistics by rule and by period.
    """
    _check_oscillator(building)
    records = as_records(records)
    if match:
        records = matched(balance_for(building), records)
    asked = None if periods is None else numbers("period", periods, above=0).ravel()
    masses = _masses(building, asked, strengths)
    choices = choices_of(rules or building.storeys[0].frames[0].rule)
    all_series = [run_series(under_rule(building, rule), records, masses, step) for rule in choices]
    check_steps(all_series)
    warn_of_short_records(all_series)
    return study_of(
        [
            point
            for rule, series in zip(choices, all_series, strict=True)
            for point in points_of(series, asked, rule)
        ]
    )
