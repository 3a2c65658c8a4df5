"""Sizing hysteretic dampers by equivalent linearisation (等価線形化法)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray, Result, by_storey, value
from ..base.units import G
from ..motion.record import Record, label
from ..motion.spectra import ElasticOscillators
from ..structure.arrays import masses
from ..structure.building import Building
from ..structure.shear_distribution import shear_pattern
from ..structure.skeleton import failure_drift, skeleton_force
from ..structure.storey import Storey

OWN_DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class Linearisation(Result):
    """The equivalent oscillator, the damping that each record asks of it, and the dampers."""

    ai_period: float = value("s", "The period from which the Ai distribution is worked out.")
    first_storey: int = value("", "The storey that first reaches its target in the push.")
    pushover_shear: float = value("kN", "The base shear of the bare frame at that point.")
    pushover_coefficient: float = value("", "That base shear over the building's weight.")
    displacement: float = value("m", "The equivalent oscillator's displacement, Σm·u²/Σm·u.")
    effective_mass: float = value("t", "Its mass, (Σm·u)²/Σm·u².")
    period: float = value("s", "Its secant period.")
    needed_damping: FloatArray = value(
        "", "By record, the damping ratio that holds it to that displacement; NaN if none does."
    )
    added_damping: float = value("", "hd: the largest of those less 0.05, unless it is given.")
    added_damping_given: bool = value("", "Whether hd is given.")
    damper_ductility: float = value("", "μd: the target drift over the dampers' yield drift.")
    strength_ratio: float = value("", "Qd/Qf of the whole building.")
    frame_base_shear: float = value("kN", "ΣQf·δ/Σa·Ai·δ, with every storey at its target δ.")
    base_shear: float = value("kN", "The base shear required of frames and dampers together.")
    achieved_damping: float = value("", "The storeys' hd, weighted by Qf·δ.")
    target_drift: FloatArray = by_storey("m", "The target δ.")
    shear_pattern: FloatArray = by_storey("", "a·Ai: the storey's shear for a base shear of 1.")
    pushover_drift: FloatArray = by_storey("m", "The drift at the end of the push.")
    frame_force: FloatArray = by_storey("kN", "Qf: the frame's shear at its target.")
    damper_force: FloatArray = by_storey("kN", "Qd: the strength of the storey's dampers.")
    damping: FloatArray = by_storey("", "The storey's own hd.")


def frame_skeleton(storey: Storey, target: float) -> tuple[FloatArray, FloatArray]:
    """Return the corners of the summed skeleton of a storey's frames, from 0 to `target` (m)."""
    corners = {0.0, target}
    for frame in storey.frames:
        corners |= {frame.crack_drift or 0.0, frame.yield_drift or 0.0, failure_drift(frame)}
    drift = np.array(sorted(corner for corner in corners if corner <= target))
    return drift, np.sum([skeleton_force(frame, drift) for frame in storey.frames], axis=0)


def _first_drift_at(shear: float, drift: FloatArray, force: FloatArray) -> float:
    """Return the drift at which a skeleton first carries `shear`."""
    past = int(np.argmax(force >= min(shear, force.max())))
    return float(np.interp(shear, force[past - 1 : past + 1], drift[past - 1 : past + 1]))


def push_to_target(
    skeletons: Sequence[tuple[FloatArray, FloatArray]], pattern: FloatArray
) -> tuple[int, float, FloatArray]:
    """Raise storey shears in `pattern` until the first storey reaches the end of its skeleton.

    Return that storey's index, the base shear then, and every storey's drift.
    """
    strength = np.array([force.max() for _, force in skeletons])
    first = int(np.argmin(strength / pattern))
    first_drift, first_force = skeletons[first]
    base_shear = float(first_force[-1] / pattern[first])
    drift = np.array(
        [
            _first_drift_at(base_shear * share, *skeleton)
            for share, skeleton in zip(pattern, skeletons, strict=True)
        ]
    )
    drift[first] = first_drift[-1]
    return first, base_shear, drift


def needed_damping(record: Record, period: float, displacement: float) -> float:
    """Return the damping ratio from which an elastic oscillator stays within `displacement`.

    It is NaN if even critical damping does not suffice.
    """
    ratios = np.linspace(0, 1, 101)
    for _ in range(3):
        over = np.flatnonzero(ElasticOscillators(period, ratios).sd(record) > displacement)
        if not len(over):
            return 0.0
        if over[-1] == len(ratios) - 1:
            return np.nan
        ratios = np.linspace(ratios[over[-1]], ratios[over[-1] + 1], 17)
    return float(ratios[-1])


def damping_per_strength(damper_ductility: float) -> float:
    """Return hd/(Qd/Qf) = 0.8·(2/π)·(1 − 1/μd)."""
    return 0.8 * 2 / np.pi * (1 - 1 / damper_ductility)


def frame_base_shear(frame_force: FloatArray, drift: FloatArray, pattern: FloatArray) -> float:
    """Return the base shear in `pattern` that does the frames' work: ΣQf·δ/Σa·Ai·δ."""
    return float(frame_force @ drift / (pattern @ drift))


def spread_dampers(
    frame_force: FloatArray, drift: FloatArray, pattern: FloatArray, strength_ratio: float
) -> FloatArray:
    """Return each storey's Qd: what its frame does not carry of the required shear."""
    if strength_ratio == 0:
        return np.zeros_like(frame_force)
    required = (1 + strength_ratio) * frame_base_shear(frame_force, drift, pattern) * pattern
    return np.maximum(required - frame_force, 0)


def linearise(
    frame: Building,
    target: FloatArray,
    records: Sequence[Record],
    *,
    damper_ductility: float,
    added_damping: float | None = None,
) -> Linearisation:
    """Size dampers that hold a bare frame to the drifts `target` (m), or add a given damping."""
    mass, settings = masses(frame), frame.energy_method
    ai_period = settings.ai_period or settings.period or float(frame.periods[0])
    pattern = shear_pattern(mass, ai_period)
    skeletons = list(map(frame_skeleton, frame.storeys, target))
    frame_force = np.array([force[-1] for _, force in skeletons])
    if (spent := frame_force <= 1e-9 * frame_force.max()).any():
        cause = "the frame has no strength left at the target; lower that."
        raise InputError(cause, f"storey {np.argmax(spent) + 1}")

    first, pushover_shear, pushover_drift = push_to_target(skeletons, pattern)
    floors = np.cumsum(pushover_drift)
    displacement = float(mass @ floors**2 / (mass @ floors))
    effective_mass = float(mass @ floors) / displacement
    period = float(2 * np.pi * np.sqrt(effective_mass * displacement / pushover_shear))

    needed = np.array([needed_damping(record, period, displacement) for record in records])
    added = max(float(needed.max()) - OWN_DAMPING, 0.0) if added_damping is None else added_damping
    if np.isnan(added):
        worst = records[int(np.argmax(np.isnan(needed)))]
        raise InputError(
            f"even critical damping leaves over {displacement:.3g} m at T = {period:.3g} s; "
            "allow a larger drift, or stiffen the frame.",
            label(worst.name, worst.component),
        )

    strength_ratio = added / damping_per_strength(damper_ductility)
    bare_shear = frame_base_shear(frame_force, target, pattern)
    damper_force = spread_dampers(frame_force, target, pattern, strength_ratio)
    damping = damping_per_strength(damper_ductility) * damper_force / frame_force
    return Linearisation(
        ai_period=ai_period,
        first_storey=first + 1,
        pushover_shear=pushover_shear,
        pushover_coefficient=pushover_shear / (G * float(mass.sum())),
        displacement=displacement,
        effective_mass=effective_mass,
        period=period,
        needed_damping=needed,
        added_damping=added,
        added_damping_given=added_damping is not None,
        damper_ductility=damper_ductility,
        strength_ratio=strength_ratio,
        frame_base_shear=bare_shear,
        base_shear=(1 + strength_ratio) * bare_shear,
        achieved_damping=float(np.average(damping, weights=frame_force * target)),
        target_drift=target,
        shear_pattern=pattern,
        pushover_drift=pushover_drift,
        frame_force=frame_force,
        damper_force=damper_force,
        damping=damping,
    )
