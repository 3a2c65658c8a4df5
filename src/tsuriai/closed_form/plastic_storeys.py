"""A building as the energy method sees it: elastic-perfectly-plastic frames and dampers."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.building import Building, masses, spring_values


@dataclass(frozen=True)
class PlasticStoreys:
    """Arrays by storey. Where there is no damper, its force is 0."""

    mass: FloatArray
    frame_force: FloatArray
    frame_drift: FloatArray
    damper_force: FloatArray
    damper_drift: FloatArray  # with its support

    @classmethod
    def of(cls, building: Building) -> Self:
        """Return the yield points of a building's springs."""
        for number, storey in enumerate(building.storeys, 1):
            for part, spring in (("frame", storey.frame), ("damper", storey.damper)):
                if spring and not spring.yield_force:
                    cause = "the energy method needs a yield point; add yield_force."
                    raise InputError(cause, f"storey {number}", part)
        return cls(
            masses(building),
            spring_values(building, "frame", "yield_force"),
            spring_values(building, "frame", "yield_drift"),
            spring_values(building, "damper", "yield_force", missing=0),
            spring_values(building, "damper", "yield_drift", missing=1, mounted=True),
        )

    @property
    def strength(self) -> FloatArray:
        """Qu = Qfu + Qdu."""
        return self.frame_force + self.damper_force

    @property
    def frame_stiffness(self) -> FloatArray:
        """Qfu/δfu."""
        return self.frame_force / self.frame_drift

    def damper_shear(self, drift: Any) -> Any:
        """Return Qd(δ)."""
        return self.damper_force * np.minimum(drift / self.damper_drift, 1)

    def shear(self, drift: Any) -> Any:
        """Return the storey shears at `drift`, with the frames elastic."""
        return self.frame_stiffness * drift + self.damper_shear(drift)

    def drift(self, shear: Any) -> Any:
        """Return the drifts under `shear`, with the frames elastic."""
        elastic = shear / (self.frame_stiffness + self.damper_force / self.damper_drift)
        return np.maximum(elastic, (shear - self.damper_force) / self.frame_stiffness)

    def elastic_limit(self, pattern: FloatArray, of: str) -> FloatArray:
        """Return the drifts when the first frame yields, as "total" or "frame" shears rise."""
        if of == "frame":
            return (self.frame_force / pattern).min() * pattern / self.frame_stiffness
        return self.drift((self.shear(self.frame_drift) / pattern).min() * pattern)

    def damper_cycling(self, drift: Any, count: float) -> Any:
        """Return 2·count·Qdu·max(δ − δdu, 0), the dampers' energy in repeated yielding."""
        return 2 * count * self.damper_force * np.maximum(drift - self.damper_drift, 0)

    def elastic_energy(self, drift: Any, count: float) -> Any:
        """Return We = Σ[½·Qf·δ + ½·Qd·min(δ, δdu) + 2·count·Qdu·max(δ − δdu, 0)]."""
        frames = 0.5 * self.frame_stiffness * drift**2
        dampers = 0.5 * self.damper_shear(drift) * np.minimum(drift, self.damper_drift)
        return (frames + dampers + self.damper_cycling(drift, count)).sum(axis=-1)

    def drift_holding(self, energy: FloatArray, pattern: FloatArray, count: float) -> FloatArray:
        """Return a row of drifts for each energy: where We equals it, under shears in `pattern`.

        Between two dampers' yielding, We is a quadratic in the base shear, so three values fix it.
        """
        yielding = (self.shear(self.damper_drift) / pattern)[self.damper_force > 0]
        bases = np.array(sorted({0.0, *yielding}))
        ends = np.append(bases[1:], bases[-1] + self.strength[0])
        points = np.stack([bases, (bases + ends) / 2, ends])
        first, middle, last = self.elastic_energy(self.drift(points[..., None] * pattern), count)
        piece = np.searchsorted(first, energy, side="right") - 1
        linear = np.maximum(4 * middle - 3 * first - last, 0)[piece]
        square, rest = (2 * (first + last) - 4 * middle)[piece], energy - first[piece]
        root = linear + np.sqrt(np.maximum(linear**2 + 4 * square * rest, 0))
        part = 2 * rest / np.where(root > 0, root, 1)
        return self.drift((bases[piece] + part * (ends - bases)[piece])[:, None] * pattern)
