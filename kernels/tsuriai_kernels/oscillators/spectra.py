"""Elastic spectra: linear oscillators sorted into lanes once, and run under any record."""

from collections.abc import Sequence

import numpy as np

from ..simd.structs import WIDE, Floats
from .linear_peaks import respond
from .linear_state import LONGEST_STRIDE, Cut, Oscillators, Shaking, Stretch, Transition
from .linear_survey import EVERYTHING, SA, SD, SV, TIMING

# The angle ω·Δt of a sub-step. A cubic then misses a peak by at most ANGLE⁴/384 = 0.016 %.
ANGLE = 0.5
# That of a stride. A longer one bounds the peaks so loosely that too many stretches are refined.
_STRIDE_ANGLE = 0.8
_SHORTEST_STRIDE = 4  # that is faster than single steps

# The sets of results that have a faster pass of their own.
_PASSES: dict[tuple[str, ...], int] = {
    ("sd",): SD,
    ("sv",): SV,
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
        reach = _STRIDE_ANGLE / (frequency * np.maximum(1, 2 * damping) * dt)
        stride = np.minimum(np.exp2(np.floor(np.log2(reach))), LONGEST_STRIDE)
        stride[stride < _SHORTEST_STRIDE] = 1
        pace = stride / substeps
        members = [np.flatnonzero(pace == each) for each in set(pace.tolist())]
        padded = [np.append(rows, np.full(-len(rows) % WIDE, rows[-1])) for rows in members]
        order = np.concatenate(padded).reshape(-1, WIDE)
        self.dt = dt
        self._groups = groups = Oscillators.array(len(order), WIDE)
        groups["substeps"], groups["stride"] = substeps[order[:, 0]], stride[order[:, 0]]
        groups["frequency"], groups["stiffness"] = frequency[order], frequency[order] ** 2
        groups["viscous"] = 2 * (damping * frequency)[order]
        with np.errstate(divide="ignore"):
            groups["lag"] = 0.5 / groups["viscous"]
        self._places = np.divmod(np.unique(order, return_index=True)[1], WIDE)

    def respond(self, grounds: Sequence[Floats], *results: str) -> list[Floats]:
        """Return the named fields of `Oscillators`, each by ground motion and oscillator."""
        groups = Oscillators.array((len(grounds), len(self._groups)), WIDE, zeroed=False)
        groups.view(np.uint8)[:] = self._groups.view(np.uint8)  # not field by field, which is slow
        wanted, samples = _PASSES.get(results, EVERYTHING), np.array([*map(len, grounds)])
        length = np.maximum(16, samples // 4096)
        if wanted in (SD, SV):
            length += -length % LONGEST_STRIDE
        cuts, ends, counts = Cut.array(len(grounds)), np.cumsum(samples), -((1 - samples) // length)
        cuts["start"], cuts["end"] = ends - samples, ends
        cuts["length"], cuts["count"] = length, counts
        respond(
            groups.ravel(),
            np.concatenate(grounds),
            cuts,
            self.dt,
            Shaking.array(int(counts.max()), zeroed=False),
            Stretch.array(int(counts.max()), WIDE, zeroed=False),
            Transition.array(4 + 3 + LONGEST_STRIDE, WIDE, zeroed=False),
            wanted,
        )
        return [np.ascontiguousarray(groups[name][:, *self._places]) for name in results]
