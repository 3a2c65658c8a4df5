"""Elastic spectra: linear oscillators sorted into lanes once, and run under any record."""

import numpy as np

from ..simd.structs import WIDE, Floats
from .linear_peaks import ENERGY, EVERYTHING, SA, SD, SV, TIMING, respond
from .linear_state import Oscillators, Shaking, Stretch, Transition

# The angle ω·Δt of a sub-step. A cubic then misses a peak by at most ANGLE⁴/384 = 0.016 %.
ANGLE = 0.5

# The sets of results that have a faster pass of their own.
_PASSES: dict[tuple[str, ...], int] = {
    ("sd",): SD,
    ("sv",): SV,
    ("input_energy",): ENERGY,
    ("sd", "peak_sample"): SD | TIMING,
    ("sa", "peak_sample"): SA | TIMING,
}


def substeps_for(dt: float, frequency: Floats, damping: Floats) -> Floats:
    """Return the sub-steps that each sample needs: a power of two, so that few groups differ."""
    needed = frequency * np.maximum(1, 2 * damping) * dt / ANGLE
    return np.exp2(np.ceil(np.log2(np.maximum(needed, 1))))


class LinearOscillators:
    """Oscillators of these circular frequencies and damping ratios, for records sampled at `dt`.

    Any number of threads may use them at once.
    """

    def __init__(self, dt: float, frequency: Floats, damping: Floats) -> None:
        substeps = substeps_for(dt, frequency, damping)
        members = [np.flatnonzero(substeps == count) for count in np.unique(substeps)]
        padded = [np.append(rows, np.full(-len(rows) % WIDE, rows[-1])) for rows in members]
        order = np.concatenate(padded).reshape(-1, WIDE)
        self.dt = dt
        self._substeps = substeps[order[:, 0]].astype(np.int64)
        self._frequency = frequency[order]
        self._viscous = 2 * (damping * frequency)[order]
        self._group, self._lane = np.divmod(np.unique(order, return_index=True)[1], WIDE)

    def respond(self, ground: Floats, *results: str) -> list[Floats]:
        """Return the named fields of `Oscillators`, each with a value an oscillator."""
        groups = Oscillators.array(len(self._substeps), WIDE)
        groups["substeps"] = self._substeps
        groups["frequency"] = self._frequency
        groups["stiffness"] = self._frequency**2
        groups["viscous"] = self._viscous
        length = max(16, len(ground) // 4096)
        count = -(-(len(ground) - 1) // length)
        respond(
            groups,
            ground,
            self.dt,
            length,
            Shaking.array(count, zeroed=False),
            Stretch.array(count, WIDE, zeroed=False),
            Transition.array(4, WIDE),
            _PASSES.get(results, EVERYTHING),
        )
        return [groups[name][self._group, self._lane] for name in results]
