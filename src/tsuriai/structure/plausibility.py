"""Warnings of values that no building has, which mostly mean a wrong unit."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..base.errors import warn
from ..base.results import FloatArray
from ..base.units import G
from .building import Building, heights, initial_stiffness, isolation_index, masses, sum_above
from .limit_table import limit_points
from .modes import frequencies
from .spring import as_mounted, skeleton_force
from .storey import Storey

_UNITS = "Bare numbers are kN, m and t"
_LARGEST_YIELD_ANGLE = 1 / 25  # flexible steel frames yield at about 1/60
_LARGEST_LIMIT_ANGLE = 1 / 5
_LARGEST_ISOLATOR_DRIFT = 2.0  # m
_SHEAR_COEFFICIENTS = 0.08, 3.0  # the code asks 0.25 to 0.55 of a low building
_ISOLATOR_TRIAL_DRIFT = 0.1  # m: past the yield of any frame, and early in an isolator's travel


def warn_if_implausible(building: Building, where: str) -> None:
    """Warn of each kind of doubtful value once, at the lowest storey that has it."""
    unmarked = _unmarked_isolator(building)
    isolator = isolation_index(building) if unmarked is None else unmarked
    if unmarked is not None:
        warn(
            f"{where}, storey {unmarked + 1}: it looks like an isolation storey (免震層). If it is "
            "one, add isolation = true: without that, the storeys above get several times the "
            "stated damping, and their accelerations come out too low."
        )
    coefficients = _shear_coefficients(building)
    doubts: dict[str, str] = {}
    for index, storey in enumerate(building.storeys):
        if index == isolator:
            found = [*_isolator_doubts(storey)]
        else:
            found = [*_storey_doubts(storey, alone=len(building.storeys) == 1)]
            found += _strength_doubts(coefficients[index], index, building)
        for kind, doubt in [*found, *_device_doubts(storey)]:
            doubts.setdefault(kind, f"{where}, storey {index + 1}: {doubt}")
    for doubt in doubts.values():
        warn(doubt)
    for doubt in _building_doubts(building, isolator):
        warn(f"{where}: {doubt}")


def _angle(angle: float) -> str:
    return "exceeds the height" if angle > 1 else f"is 1/{1 / angle:.3g} of the height"


def _storey_doubts(storey: Storey, *, alone: bool) -> Iterator[tuple[str, str]]:
    """Yield the kind and the wording of each doubt about an ordinary storey's lengths."""
    tallest = 100 if alone else 30  # a lone storey may stand for a whole building
    if not 0.5 <= storey.height <= tallest:
        yield "height", f"a height of {storey.height:g} m is implausible. {_UNITS}; check its unit."
        return
    yielding = max(spring.yield_drift or 0 for spring in storey.springs()) / storey.height
    if yielding > _LARGEST_YIELD_ANGLE:
        yield (
            "yield drift",
            f"the yield drift {_angle(yielding)}, where 1/1000 to 1/60 is usual. {_UNITS}: was a "
            "drift given in mm or cm, or a stiffness in kN/mm or kN/cm?",
        )
    drifts = {
        "limit_drift": [frame.limit_drift or 0 for frame in storey.frames],
        "the fatigue curve's drift": [s.fatigue.drift for s in storey.springs() if s.fatigue],
    }
    for name, stated in drifts.items():
        angle = max(stated, default=0) / storey.height
        if angle > _LARGEST_LIMIT_ANGLE:
            yield name, f"{name} {_angle(angle)}. {_UNITS}: was it given in mm or cm?"


def _isolator_doubts(storey: Storey) -> Iterator[tuple[str, str]]:
    if storey.height > 30:
        yield "height", f"a height of {storey.height:g} m is implausible. {_UNITS}; check its unit."
    drift = max(max(s.yield_drift or 0, s.limit_drift or 0) for s in storey.springs())
    if drift > _LARGEST_ISOLATOR_DRIFT:
        yield "travel", f"no isolator travels {drift:g} m. {_UNITS}: was it given in mm or cm?"


def _device_doubts(storey: Storey) -> Iterator[tuple[str, str]]:
    for device in storey.viscous_devices:
        velocity = (device.relief_force or 0) / device.coefficient
        if velocity > 3:
            yield (
                "relief",
                f"the oil damper's relief valve opens only at {velocity:.3g} m/s. A bare "
                "coefficient is in kN·s/m: was it given in kN·s/mm or kN·s/cm?",
            )
    for curve in filter(None, (spring.fatigue for spring in storey.springs())):
        if curve.exponent > 1:
            yield (
                "fatigue exponent",
                f"a fatigue exponent of {curve.exponent:g} is implausible: the life goes as the "
                f"amplitude to the power −1/exponent. Was {1 / curve.exponent:.2g} meant?",
            )
    for frame in storey.frames:
        points = limit_points(frame.limit_drift)
        if any(later > earlier for (_, earlier), (_, later) in pairwise(points)):
            yield (
                "table",
                "limit_drift rises with the cycles, where fatigue lowers it. It should be largest "
                "for near-fault motions, and smallest for long-duration ones.",
            )


def _shear_coefficients(building: Building) -> FloatArray:
    """Return each storey's yield strength over the weight it carries; NaN if it never yields."""
    strengths = [
        math.nan
        if any(spring.rule == "elastic" for spring in storey.frames)
        else sum(spring.yield_force or 0 for spring in storey.springs())
        for storey in building.storeys
    ]
    return np.array(strengths) / (G * sum_above(masses(building)))


def _strength_doubts(coefficient: float, index: int, building: Building) -> list[tuple[str, str]]:
    least, most = _SHEAR_COEFFICIENTS
    if coefficient < least:  # the design shear of a tall building falls with its period
        least *= min(1, 40 / heights(building).sum())
    if coefficient < least:
        question = "was a weight given as mass, kg as t, or tf as kN?"
    elif coefficient > most and index == 0:  # a penthouse may be far stronger than it need be
        question = "were N given as kN, or a mass as weight?"
    else:
        return []
    name = "base shear coefficient" if index == 0 else "shear coefficient"
    doubt = f"the {name} at yield, {coefficient:.2g}, is implausible. {_UNITS}: {question}"
    return [("strength", doubt)]


def _first_period(mass: FloatArray, stiffness: FloatArray) -> float:
    return float(2 * np.pi / frequencies(mass, stiffness)[0])


def _largest_yield_angle(building: Building) -> float:
    return max(
        (spring.yield_drift or 0) / storey.height
        for storey in building.storeys
        for spring in storey.springs()
    )


def _building_doubts(building: Building, isolator: int | None) -> Iterator[str]:
    mass, stiffness = masses(building), initial_stiffness(building)
    height = float(heights(building).sum())
    first = _first_period(mass, stiffness)
    longest = max(1 + 0.1 * height, 2.5 if len(mass) == 1 else 0)  # 0.02 to 0.03 s a metre is usual
    if len(mass) > 1 and _largest_yield_angle(building) > 1 / 50:  # each doubt adds to the other
        longest = 0.5 + 0.08 * height
    question = f"{_UNITS}: was a stiffness given in kN/mm or kN/cm, mm as m, or kg as t?"
    if not 0.02 <= first <= 20:
        yield f"the first period, {first:.3g} s, is implausible. {question}"
    elif isolator is None and first > longest:
        yield (
            f"the first period, {first:.3g} s, is implausible for a height of {height:g} m. "
            f"{question}"
        )
    elif isolator is not None and isolator + 1 < len(mass):
        above = _first_period(mass[isolator + 1 :], stiffness[isolator + 1 :])
        if above > 1 + 0.1 * height:
            yield f"the period above the isolators, {above:.3g} s, is implausible. {question}"
    ratio = building.damping.ratio
    if ratio > 0.2:
        yield f"a damping ratio of {ratio:g} is {100 * ratio:g} %; write 0.02 for 2 %."


def _trial_shear(storey: Storey) -> float:
    """Return the most that a storey's springs carry, up to the trial drift."""
    shear = 0.0
    for spring in map(as_mounted, storey.springs()):
        drifts = np.minimum([spring.yield_drift or 0, math.inf], _ISOLATOR_TRIAL_DRIFT)
        shear += float(skeleton_force(spring, drifts).max())
    return shear


def _unmarked_isolator(building: Building) -> int | None:
    """Return the lowest storey that gives way under a small shear, far sooner than those above."""
    if isolation_index(building) is not None:
        return None
    shears = np.array([_trial_shear(storey) for storey in building.storeys])
    coefficients = shears / (G * sum_above(masses(building)))
    for index, coefficient in enumerate(coefficients[:-1]):
        if coefficient < min(0.2, 0.5 * coefficients[index + 1 :].min()):
            return index
    return None
