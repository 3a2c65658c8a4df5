"""The criteria (クライテリア) that a review may state, and what each measures in a run.

To add one, write its measure and a line of `CRITERIA`. The table and the report follow.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...base.errors import InputError, unknown, warn
from ...base.phrases import Phrase
from ...base.results import FloatArray
from ...base.units import drift_angle, is_bare, quantity
from ...response.runs import RunBatch
from ...structure.arrays import heights, isolators
from ...structure.building import Building

# A row a run and a column a storey, with NaN where it does not apply.
Measure = Callable[[Building, RunBatch], FloatArray]

_LARGEST_ANGLE = 0.1  # a bare number above it is no angle in rad


def _drift_angle(building: Building, runs: RunBatch) -> FloatArray:
    return np.where(isolators(building), np.nan, runs.peak_drift / heights(building))


def _ductility(building: Building, runs: RunBatch) -> FloatArray:
    if building.planes:
        return np.fmax(runs.beam_ductility, runs.column_ductility)
    return runs.ductility


def _isolator_drift(building: Building, runs: RunBatch) -> FloatArray:
    return np.where(isolators(building), runs.peak_drift, np.nan)


def _shear_coefficient(building: Building, runs: RunBatch) -> FloatArray:
    """That of the lowest storey above any isolators, or their own if they carry only a floor."""
    storeys = np.arange(len(building.storeys))
    lowest = min(np.max(storeys + 1, where=isolators(building), initial=0), storeys[-1])
    return np.where(storeys == lowest, runs.shear_coefficient, np.nan)


def _residual_drift(building: Building, runs: RunBatch) -> FloatArray:
    """A storey left in a slip gap has no one place of rest, so its peak drift is taken."""
    return np.where(np.isnan(runs.residual_drift), runs.peak_drift, np.abs(runs.residual_drift))


def _residual_angle(building: Building, runs: RunBatch) -> FloatArray:
    angles = _residual_drift(building, runs) / heights(building)
    return np.where(isolators(building), np.nan, angles)


def _damage(building: Building, runs: RunBatch) -> FloatArray:
    return reduce(np.fmax, (runs.usage.fatigue, runs.usage.member_damage))


@dataclass(frozen=True)
class Criterion:
    """What is limited, in a reviewer's words, and the kind and unit of its figures."""

    words: str
    measure: Measure
    kind: str | None = None
    unit: str = ""


CRITERIA = {
    "drift": Criterion("drift angle", _drift_angle, "angle", "rad"),
    "ductility": Criterion("ductility", _ductility),
    "isolator_drift": Criterion("isolator drift", _isolator_drift, "length", "m"),
    "shear_coefficient": Criterion("base shear coefficient", _shear_coefficient),
    "acceleration": Criterion(
        "floor acceleration", lambda _, runs: runs.peak_acceleration, "acceleration", "m/s²"
    ),
    "residual_drift": Criterion("residual drift", _residual_drift, "length", "m"),
    "eta": Criterion("damper η", lambda _, runs: runs.largest_damper_eta),
    "damage": Criterion("fatigue damage", _damage),
    "usage": Criterion("usage of the model's limits", lambda _, runs: runs.usage.largest()),
}
_RESIDUAL_ANGLE = Criterion("residual drift angle", _residual_angle, "angle", "rad")
# A bare number above these would be in m or m/s², and was surely meant in another unit.
_LARGEST_BARE = {"length": 5, "acceleration": 30}
# No design is allowed more, so a larger limit is likely in cm or %, and would pass anything.
_LARGEST_USUAL = {
    "ductility": 30,
    "isolator_drift": 1.5,
    "shear_coefficient": 3,
    "residual_drift": 0.5,
    "damage": 1,
    "usage": 1,
}


@dataclass(frozen=True)
class Limit:
    """A criterion under its key, and its limit in the criterion's unit."""

    key: str
    criterion: Criterion
    size: float


def _angle(given: object) -> float:
    angle = quantity(given) if is_bare(given) else drift_angle(given)
    if angle is None or angle > _LARGEST_ANGLE:
        raise InputError(f'{given!r} is no drift angle; write one such as "1/100" or "0.01 rad".')
    return angle


def stated_limit(key: str, given: object, level: str) -> Limit:
    """Return the limit that a project file states for a criterion, at the level of that name."""
    if key not in CRITERIA:
        raise unknown("criterion", key, CRITERIA)
    is_angle = key == "residual_drift" and drift_angle(given) is not None
    criterion = _RESIDUAL_ANGLE if is_angle else CRITERIA[key]
    try:
        size = _angle(given) if criterion.kind == "angle" else quantity(given, criterion.kind)
    except InputError as error:
        raise InputError(error.cause, key) from None
    if size <= 0:
        raise InputError(f"{key} must be above 0, not {given}.")
    if is_bare(given) and size > _LARGEST_BARE.get(criterion.kind or "", np.inf):
        raise InputError(f"a bare {size:g} is {size:g} {criterion.unit}; write its unit.", key)
    if size > _LARGEST_USUAL.get(key, np.inf):
        warn(
            Phrase(
                "{level}: the limit {key} = {size} is more than any design is allowed, so that OK "
                "means little; check its size and unit.",
                level=level,
                key=key,
                size=f"{size:g} {criterion.unit}".strip(),
            )
        )
    return Limit(key, criterion, size)
