"""Warnings of values that no building has, which mostly mean a wrong unit."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..base.errors import warn
from ..base.results import FloatArray
from ..base.units import G
from .roles import stiffness_of
from .spring import as_mounted, skeleton_force
from .storey import Storey

_UNITS = "Bare numbers are kN, m and t"
_LARGEST_YIELD_ANGLE = 1 / 25  # flexible steel frames yield at about 1/60
_LARGEST_LIMIT_ANGLE = 1 / 5
_LARGEST_ISOLATOR_DRIFT = 2.0  # m
_SHEAR_COEFFICIENTS = 0.08, 3.0  # the code asks 0.25 to 0.55 of a low building
_ISOLATOR_TRIAL_DRIFT = 0.1  # m: past the yield of any frame, and early in an isolator's travel


def warn_if_implausible(
    storeys: Sequence[Storey], damping_ratio: float, where: str, period: float | None = None
) -> None:
    """Warn of each kind of doubtful value once, at the lowest storey that has it.

    `period` is the first period in s of a frame of members, whose storeys do not give it.
    """
    isolator = next((index for index, storey in enumerate(storeys) if storey.isolation), None)
    if not period and isolator is None and (isolator := _unmarked_isolator(storeys)) is not None:
        warn(
            f"{where}, storey {isolator + 1}: it looks like an isolation storey (免震層). If it is "
            "one, add isolation = true: without that, the storeys above get several times the "
            "stated damping, and their accelerations come out too low."
        )
    coefficients = _shear_coefficients(storeys)
    doubts: dict[str, str] = {}
    for index, storey in enumerate(storeys):
        if index == isolator:
            found = [*_isolator_doubts(storey)]
        else:
            found = [*_storey_doubts(storey, alone=len(storeys) == 1)]
            found += _strength_doubts(coefficients[index], index, storeys)
        for kind, doubt in [*found, *_device_doubts(storey)]:
            doubts.setdefault(kind, f"{where}, storey {index + 1}: {doubt}")
    for doubt in doubts.values():
        warn(doubt)
    for doubt in _period_doubts(storeys, period or _first_period(storeys), isolator):
        warn(f"{where}: {doubt}")
    if (ratio := damping_ratio) > 0.2:
        warn(f"{where}: a damping ratio of {ratio:g} is {100 * ratio:g} %; write 0.02 for 2 %.")


def _angle(angle: float) -> str:
    return "exceeds the height" if angle > 1 else f"is 1/{1 / angle:.3g} of the height"


def _storey_doubts(storey: Storey, *, alone: bool) -> Iterator[tuple[str, str]]:
    """Yield the kind and the wording of each doubt about an ordinary storey's lengths."""
    tallest = 100 if alone else 30  # a lone storey may stand for a whole building
    if not 0.5 <= storey.height <= tallest:
        yield "height", f"a height of {storey.height:g} m is implausible. {_UNITS}; check its unit."
        return
    yielding = _largest_yield_angle([storey])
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
        points = frame.limit_table.points if frame.limit_table else ()
        if any(later > earlier for (_, earlier), (_, later) in pairwise(points)):
            yield (
                "table",
                "limit_drift rises with the cycles, where fatigue lowers it. It should be largest "
                "for near-fault motions, and smallest for long-duration ones.",
            )


def _weights_carried(storeys: Sequence[Storey]) -> FloatArray:
    return G * np.cumsum([storey.mass for storey in reversed(storeys)])[::-1]


def _shear_coefficients(storeys: Sequence[Storey]) -> FloatArray:
    """Return each storey's yield strength over the weight it carries; NaN if it never yields."""
    strengths = [
        math.nan
        if not storey.frames or any(spring.rule == "elastic" for spring in storey.frames)
        else sum(spring.yield_force or 0 for spring in storey.springs())
        for storey in storeys
    ]
    return np.array(strengths) / _weights_carried(storeys)


def _strength_doubts(
    coefficient: float, index: int, storeys: Sequence[Storey]
) -> list[tuple[str, str]]:
    least, most = _SHEAR_COEFFICIENTS
    if coefficient < least:  # the design shear of a tall building falls with its period
        least *= min(1, 40 / sum(storey.height for storey in storeys))
    if coefficient < least:
        question = "was a weight given as mass, kg as t, or tf as kN?"
    elif coefficient > most and index == 0:  # a penthouse may be far stronger than it need be
        question = "were N given as kN, or a mass as weight?"
    else:
        return []
    name = "base shear coefficient" if index == 0 else "shear coefficient"
    doubt = f"the {name} at yield, {coefficient:.2g}, is implausible. {_UNITS}: {question}"
    return [("strength", doubt)]


def _first_period(storeys: Sequence[Storey]) -> float:
    """Return T1 in s, from the largest eigenvalue of the storeys' flexibility."""
    root_mass = np.sqrt([storey.mass for storey in storeys])
    sway = np.cumsum([1 / stiffness_of(storey) for storey in storeys])
    scaled = np.minimum.outer(sway, sway) * np.outer(root_mass, root_mass)
    return 2 * math.pi * math.sqrt(np.linalg.eigvalsh(scaled)[-1])


def _largest_yield_angle(storeys: Sequence[Storey]) -> float:
    angles = [(s.yield_drift or 0) / storey.height for storey in storeys for s in storey.springs()]
    return max(angles, default=0.0)


def _period_doubts(storeys: Sequence[Storey], first: float, isolator: int | None) -> Iterator[str]:
    height = sum(storey.height for storey in storeys)
    longest = max(
        1 + 0.1 * height, 2.5 if len(storeys) == 1 else 0
    )  # 0.02 to 0.03 s a metre is usual
    if len(storeys) > 1 and _largest_yield_angle(storeys) > 1 / 50:  # each doubt adds to the other
        longest = 0.5 + 0.08 * height
    question = f"{_UNITS}: was a stiffness given in kN/mm or kN/cm, mm as m, or kg as t?"
    if not 0.02 <= first <= 20:
        yield f"the first period, {first:.3g} s, is implausible. {question}"
    elif isolator is None and first > longest:
        yield (
            f"the first period, {first:.3g} s, is implausible for a height of {height:g} m. "
            f"{question}"
        )
    elif isolator is not None and isolator + 1 < len(storeys):
        above = _first_period(storeys[isolator + 1 :])
        if above > 1 + 0.1 * height:
            yield f"the period above the isolators, {above:.3g} s, is implausible. {question}"


def _trial_shear(storey: Storey) -> float:
    """Return the most that a storey's springs carry, up to the trial drift."""
    shear = 0.0
    for spring in map(as_mounted, storey.springs()):
        drifts = np.minimum([spring.yield_drift or 0, math.inf], _ISOLATOR_TRIAL_DRIFT)
        shear += float(skeleton_force(spring, drifts).max())
    return shear


def _unmarked_isolator(storeys: Sequence[Storey]) -> int | None:
    """Return the lowest storey that gives way under a small shear, far sooner than those above."""
    shears = np.array([_trial_shear(storey) for storey in storeys])
    coefficients = shears / _weights_carried(storeys)
    for index, coefficient in enumerate(coefficients[:-1]):
        if coefficient < min(0.2, 0.5 * coefficients[index + 1 :].min()):
            return index
    return None
