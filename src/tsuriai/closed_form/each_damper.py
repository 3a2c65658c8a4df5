"""A storey's dampers one by one, since each must keep to its own limit."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.results import FloatArray
from ..structure.building import Building
from ..structure.skeleton import as_mounted


@dataclass(frozen=True)
class EachDamper:
    """The dampers' values in kN and m, a row a storey. A place without a damper is NaN."""

    force: FloatArray  # Qdu
    drift: FloatArray  # δdu, with the stretch of its support
    energy_per_eta: FloatArray  # 2·Qdu·δdu without it, since η measures the damper's own steel
    limit_eta: FloatArray

    @classmethod
    def of(cls, building: Building) -> Self:
        """Return the values of a building's dampers, which all have a yield point."""
        most = max(len(storey.dampers) for storey in building.storeys)
        values = np.full((4, len(building.storeys), max(most, 1)), np.nan)
        for row, storey in enumerate(building.storeys):
            for place, damper in enumerate(storey.dampers):
                own = damper.yield_force, as_mounted(damper).yield_drift, damper.yield_drift
                values[:, row, place] = np.array([*own, damper.limit_eta], dtype=np.float64)
        force, drift, own_drift, limit_eta = values
        return cls(force, drift, 2 * force * own_drift, limit_eta)

    def cycling(self, drift: FloatArray, cycles: float) -> FloatArray:
        """Return 2·cycles·Qdu·max(δ − δdu, 0) of each damper, from the storeys' drifts δ."""
        return 2 * cycles * self.force * np.maximum(drift[..., None] - self.drift, 0)

    def total(self, energy: FloatArray) -> FloatArray:
        """Return each storey's sum of the dampers' energies, or NaN without a damper."""
        return energy[..., 0] + np.nansum(energy[..., 1:], axis=-1)

    def largest_eta(self, energy: FloatArray) -> FloatArray:
        """Return each storey's largest η of any one damper."""
        return np.fmax.reduce(energy / self.energy_per_eta, axis=-1)

    def usage(self, energy: FloatArray) -> FloatArray:
        """Return each storey's largest η over that damper's own limit."""
        return self.largest_eta(energy / self.limit_eta)
