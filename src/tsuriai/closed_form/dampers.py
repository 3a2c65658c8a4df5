"""Sizing hysteretic dampers by equivalent linearisation (等価線形化法)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray, Result, by_storey, value
from ..motion.record import Record, label
from ..motion.spectra import spectrum

OWN_DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class Linearisation(Result):
    """The equivalent oscillator, the damping that each record asks of it, and the dampers."""

    displacement: float = value("m")
    effective_mass: float = value("t")
    period: float = value("s")
    needed_damping: FloatArray = value()
    added_damping: float = value()
    strength_ratio: float = value()
    frame_base_shear: float = value("kN")
    base_shear: float = value("kN")
    achieved_damping: float = value()
    target_drift: FloatArray = by_storey("m")
    frame_force: FloatArray = by_storey("kN")
    damper_force: FloatArray = by_storey("kN")
    damping: FloatArray = by_storey()


def needed_damping(record: Record, period: float, displacement: float) -> float:
    """Return the damping ratio from which an elastic oscillator stays within `displacement`."""
    ratios = np.linspace(0, 1, 101)
    for _ in range(3):
        over = np.flatnonzero(spectrum(record, period, ratios).sd > displacement)
        if not len(over):
            return 0.0
        if over[-1] == len(ratios) - 1:
            raise InputError(
                f"even critical damping leaves over {displacement:.3g} m at T = {period:.3g} s; "
                "allow a larger drift, or stiffen the frame.",
                label(record.name, record.component),
            )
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
) -> Any:
    """Return each storey's Qd: what its frame does not carry of the required shear."""
    required = (1 + strength_ratio) * frame_base_shear(frame_force, drift, pattern) * pattern
    return np.maximum(required - frame_force, 0)


def linearise(
    mass: FloatArray,
    drift: FloatArray,
    frame_force: FloatArray,
    pattern: FloatArray,
    records: Sequence[Record],
    damper_ductility: float,
) -> Linearisation:
    """Size dampers for frames that carry `frame_force` at the target `drift`."""
    floors = np.cumsum(drift)
    displacement = float(mass @ floors**2 / (mass @ floors))
    effective_mass = float(mass @ floors) / displacement
    base_shear = frame_base_shear(frame_force, drift, pattern)
    period = float(2 * np.pi * np.sqrt(effective_mass * displacement / base_shear))
    needed = np.array([needed_damping(record, period, displacement) for record in records])
    added = max(float(needed.max()) - OWN_DAMPING, 0.0)
    strength_ratio = added / damping_per_strength(damper_ductility)
    force = spread_dampers(frame_force, drift, pattern, strength_ratio) * (added > 0)
    damping = damping_per_strength(damper_ductility) * force / frame_force
    achieved = float(np.average(damping, weights=frame_force * drift))
    return Linearisation(
        *(displacement, effective_mass, period, needed, added, strength_ratio, base_shear),
        *((1 + strength_ratio) * base_shear, achieved, drift, frame_force, force, damping),
    )
