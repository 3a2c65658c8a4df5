"""Warnings of values that no building has, which mostly mean a wrong unit."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.units import G
from .arrays import sum_above
from .roles import stiffness_of
from .skeleton import as_mounted, skeleton_force
from .storey import Storey

Doubt = tuple[str, Phrase]  # its kind, and its wording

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
            Phrase(
                "{where}, storey {isolator}: it looks like an isolation storey (免震層). If it is "
                "one, add isolation = true: without that, the storeys above get several times the "
                "stated damping, and their accelerations come out too low.",
                where=where,
                isolator=isolator + 1,
            )
        )
    coefficients = _shear_coefficients(storeys)
    doubts: dict[str, Phrase] = {}
    for index, storey in enumerate(storeys):
        if index == isolator:
            found = [*_isolator_doubts(storey)]
        else:
            found = [*_storey_doubts(storey, alone=len(storeys) == 1)]
            found += _strength_doubts(coefficients[index], index, storeys)
        for kind, doubt in [*found, *_device_doubts(storey)]:
            words = "{name}, storey {storeys}: {doubt}"
            doubts.setdefault(kind, Phrase(words, name=where, storeys=index + 1, doubt=doubt))
    for doubt in doubts.values():
        warn(doubt)
    for doubt in _period_doubts(storeys, period or _first_period(storeys), isolator):
        question = Phrase("was a stiffness given in kN/mm or kN/cm, mm as m, or kg as t?")
        warn(Phrase("{where}: {doubt}", where=where, doubt=_in_units(doubt, question)))
    if (ratio := damping_ratio) > 0.2:
        words = "{where}: a damping ratio of {ratio:g} is {percent:g} %; write 0.02 for 2 %."
        warn(Phrase(words, where=where, ratio=ratio, percent=100 * ratio))


def _angle(angle: float) -> Phrase:
    return Phrase("exceeds the height" if angle > 1 else "is 1/{n:.3g} of the height", n=1 / angle)


def _in_units(doubt: Phrase, question: Phrase) -> Phrase:
    words = "{doubt}. Bare numbers are kN, m and t: {question}"
    return Phrase(words, doubt=doubt, question=question)


def _height_doubt(storey: Storey) -> Doubt:
    words = "a height of {h:g} m is implausible. Bare numbers are kN, m and t; check its unit."
    return "height", Phrase(words, h=storey.height)


def _storey_doubts(storey: Storey, *, alone: bool) -> Iterator[Doubt]:
    """Yield the kind and the wording of each doubt about an ordinary storey's lengths."""
    tallest = 100 if alone else 30  # a lone storey may stand for a whole building
    if not 0.5 <= storey.height <= tallest:
        yield _height_doubt(storey)
        return
    yielding = _largest_yield_angle([storey])
    if yielding > _LARGEST_YIELD_ANGLE:
        doubt = Phrase(
            "the yield drift {size}, where 1/1000 to 1/60 is usual", size=_angle(yielding)
        )
        question = Phrase("was a drift given in mm or cm, or a stiffness in kN/mm or kN/cm?")
        yield "yield drift", _in_units(doubt, question)
    drifts = {
        "limit_drift": [frame.limit_drift or 0 for frame in storey.frames],
        "the fatigue curve's drift": [s.fatigue.drift for s in storey.springs() if s.fatigue],
    }
    for name, stated in drifts.items():
        angle = max(stated, default=0) / storey.height
        if angle > _LARGEST_LIMIT_ANGLE:
            doubt = Phrase("{what} {size}", what=Phrase(name), size=_angle(angle))
            yield name, _in_units(doubt, Phrase("was it given in mm or cm?"))


def _isolator_doubts(storey: Storey) -> Iterator[Doubt]:
    if storey.height > 30:
        yield _height_doubt(storey)
    drift = max(max(s.yield_drift or 0, s.limit_drift or 0) for s in storey.springs())
    if drift > _LARGEST_ISOLATOR_DRIFT:
        doubt = Phrase("no isolator travels {drift:g} m", drift=drift)
        yield "travel", _in_units(doubt, Phrase("was it given in mm or cm?"))


def _device_doubts(storey: Storey) -> Iterator[Doubt]:
    for device in storey.viscous_devices:
        velocity = (device.relief_force or 0) / device.coefficient
        if velocity > 3:
            words = (
                "the oil damper's relief valve opens only at {velocity:.3g} m/s. A bare "
                "coefficient is in kN·s/m: was it given in kN·s/mm or kN·s/cm?"
            )
            yield "relief", Phrase(words, velocity=velocity)
    for curve in filter(None, (spring.fatigue for spring in storey.springs())):
        if curve.exponent > 1:
            words = (
                "a fatigue exponent of {given:g} is implausible: the life goes as the amplitude to "
                "the power −1/exponent. Was {meant:.2g} meant?"
            )
            yield "fatigue", Phrase(words, given=curve.exponent, meant=1 / curve.exponent)
    for frame in storey.frames:
        points = frame.limit_table.points if frame.limit_table else ()
        if any(later > earlier for (_, earlier), (_, later) in pairwise(points)):
            words = (
                "limit_drift rises with the cycles, where fatigue lowers it. It should be largest "
                "for near-fault motions, and smallest for long-duration ones."
            )
            yield "table", Phrase(words)


def _weights_carried(storeys: Sequence[Storey]) -> FloatArray:
    return G * sum_above(np.array([storey.mass for storey in storeys]))


def _shear_coefficients(storeys: Sequence[Storey]) -> FloatArray:
    """Return each storey's yield strength over the weight it carries; NaN if it never yields."""
    strengths = [
        math.nan
        if not storey.frames or any(spring.rule == "elastic" for spring in storey.frames)
        else sum(spring.yield_force or 0 for spring in storey.springs())
        for storey in storeys
    ]
    return np.array(strengths) / _weights_carried(storeys)


def _strength_doubts(coefficient: float, index: int, storeys: Sequence[Storey]) -> list[Doubt]:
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
    doubt = Phrase("the {name} at yield, {c:.2g}, is implausible", name=Phrase(name), c=coefficient)
    return [("strength", _in_units(doubt, Phrase(question)))]


def _first_period(storeys: Sequence[Storey]) -> float:
    """Return T1 in s, from the largest eigenvalue of the storeys' flexibility."""
    root_mass = np.sqrt([storey.mass for storey in storeys])
    sway = np.cumsum([1 / stiffness_of(storey) for storey in storeys])
    scaled = np.minimum.outer(sway, sway) * np.outer(root_mass, root_mass)
    return 2 * math.pi * math.sqrt(np.linalg.eigvalsh(scaled)[-1])


def _largest_yield_angle(storeys: Sequence[Storey]) -> float:
    angles = [(s.yield_drift or 0) / storey.height for storey in storeys for s in storey.springs()]
    return max(angles, default=0.0)


def _period_doubts(
    storeys: Sequence[Storey], first: float, isolator: int | None
) -> Iterator[Phrase]:
    height = sum(storey.height for storey in storeys)
    longest = max(
        1 + 0.1 * height, 2.5 if len(storeys) == 1 else 0
    )  # 0.02 to 0.03 s a metre is usual
    if len(storeys) > 1 and _largest_yield_angle(storeys) > 1 / 50:  # each doubt adds to the other
        longest = 0.5 + 0.08 * height
    if not 0.02 <= first <= 20:
        yield Phrase("the first period, {period:.3g} s, is implausible", period=first)
    elif isolator is None and first > longest:
        words = "the first period, {period:.3g} s, is implausible for a height of {height:g} m"
        yield Phrase(words, period=first, height=height)
    elif isolator is not None and isolator + 1 < len(storeys):
        above = _first_period(storeys[isolator + 1 :])
        if above > 1 + 0.1 * height:
            yield Phrase(
                "the period above the isolators, {period:.3g} s, is implausible", period=above
            )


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
