"""A building as the energy method sees it: elastic-perfectly-plastic frames and dampers."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.arrays import masses, yield_drifts, yield_forces
from ..structure.building import Building
from ..structure.storey import ROLES


@dataclass(frozen=True)
class PlasticStoreys:
    """The yield points by storey, in kN and m. Where there is no damper, its force is 0."""

    mass: FloatArray
    frame_force: FloatArray  # Qfu
    frame_drift: FloatArray  # δfu
    damper_force: FloatArray  # Qdu
    damper_drift: FloatArray  # δdu, with the stretch of its support

    @classmethod
    def of(cls, building: Building) -> Self:
        """Return the yield points of a building's springs, merged by role."""
        for number, storey in enumerate(building.storeys, 1):
            for role in ROLES:
                if not all(spring.yield_force for spring in storey.springs(role)):
                    cause = "the energy method needs a yield point; add yield_force."
                    raise InputError(cause, f"storey {number}", role)
        return cls(
            mass=masses(building),
            frame_force=yield_forces(building, "frame"),
            frame_drift=yield_drifts(building, "frame"),
            damper_force=yield_forces(building, "damper", missing=0),
            damper_drift=yield_drifts(building, "damper", missing=1, mounted=True),
        )

    @cached_property
    def strength(self) -> FloatArray:
        """Qu = Qfu + Qdu."""
        return self.frame_force + self.damper_force

    @cached_property
    def frame_stiffness(self) -> FloatArray:
        """Qfu/δfu."""
        return self.frame_force / self.frame_drift

    def damper_shear(self, drift: FloatArray) -> FloatArray:
        """Return Qd(δ)."""
        return self.damper_force * np.minimum(drift / self.damper_drift, 1)

    def shear(self, drift: FloatArray) -> FloatArray:
        """Return the storey shears at `drift`, with the frames elastic."""
        return self.frame_stiffness * drift + self.damper_shear(drift)

    def drift(self, shear: FloatArray) -> FloatArray:
        """Return the drifts under `shear`, with the frames elastic."""
        elastic = shear / (self.frame_stiffness + self.damper_force / self.damper_drift)
        return np.maximum(elastic, (shear - self.damper_force) / self.frame_stiffness)

    def elastic_limit(self, pattern: FloatArray, of: str) -> FloatArray:
        """Return the drifts when the first frame yields, as "total" or "frame" shears rise."""
        if of == "frame":
            return (self.frame_force / pattern).min() * pattern / self.frame_stiffness
        return self.drift((self.shear(self.frame_drift) / pattern).min() * pattern)

    def frame_strain_energy(self, drift: FloatArray) -> FloatArray:
        """Return ½·Qf(δ)·δ, the first term of We."""
        return 0.5 * self.frame_stiffness * drift**2

    def damper_strain_energy(self, drift: FloatArray) -> FloatArray:
        """Return ½·Qd(δ)·min(δ, δdu), the second term of We."""
        return 0.5 * self.damper_shear(drift) * np.minimum(drift, self.damper_drift)

    def damper_cycling(self, drift: FloatArray, cycles: float | FloatArray) -> FloatArray:
        """Return 2·cycles·Qdu·max(δ − δdu, 0), the dampers' energy in repeated yielding."""
        return 2 * cycles * self.damper_force * np.maximum(drift - self.damper_drift, 0)

    def elastic_energy(self, drift: FloatArray, cycles: float) -> FloatArray:
        """Return We, the sum of those three terms over the storeys."""
        strain = self.frame_strain_energy(drift) + self.damper_strain_energy(drift)
        return (strain + self.damper_cycling(drift, cycles)).sum(axis=-1)


class ElasticPush:
    """We as storey shears rise in `pattern`, with the frames kept elastic.

    Between the base shears at which two dampers yield, We is a quadratic in the base shear, so its
    values at the start, middle and end of each such piece fix it.
    """

    def __init__(self, storeys: PlasticStoreys, pattern: FloatArray) -> None:
        self._storeys, self._pattern = storeys, pattern
        yielding = (storeys.shear(storeys.damper_drift) / pattern)[storeys.damper_force > 0]
        starts = np.array(sorted({0.0, *yielding}))
        ends = np.append(starts[1:], starts[-1] + storeys.strength[0])
        drifts = storeys.drift(np.stack([starts, (starts + ends) / 2, ends])[..., None] * pattern)
        self._starts, self._lengths = starts, ends - starts
        self._strain = storeys.elastic_energy(drifts, 0)
        self._per_cycle = storeys.damper_cycling(drifts, 1).sum(axis=-1)

    def drift_holding(self, energy: FloatArray, cycles: float | FloatArray) -> FloatArray:
        """Return a row of drifts for each energy, at which We equals it.

        `cycles` is the dampers' count in We, for all energies or for each.
        """
        strain, per_cycle = self._strain, self._per_cycle
        held_at_starts = strain[0] + np.reshape(cycles, (-1, 1)) * per_cycle[0]
        piece = (held_at_starts <= energy[:, None]).sum(axis=1) - 1
        first, middle, last = strain[:, piece] + cycles * per_cycle[:, piece]
        linear = np.maximum(4 * middle - 3 * first - last, 0)
        square = 2 * (first + last) - 4 * middle
        rest = energy - first
        # The root of square·x² + linear·x = rest, in the form that is exact when square is small.
        divisor = linear + np.sqrt(np.maximum(linear**2 + 4 * square * rest, 0))
        fraction = 2 * rest / np.where(divisor > 0, divisor, 1)
        base_shear = self._starts[piece] + fraction * self._lengths[piece]
        return self._storeys.drift(base_shear[:, None] * self._pattern)
