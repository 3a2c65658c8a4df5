"""A storey's damper as buckling-restrained braces (座屈拘束ブレース)."""

import math
from dataclasses import dataclass

import numpy as np

from ..base.results import FloatArray
from ..structure.frames.steel import YOUNGS_MODULUS

_MPA = 1000.0  # kN/m²


def core_ductility(
    drift: FloatArray, yield_drift: FloatArray, core_share: FloatArray, stiffness_factor: FloatArray
) -> FloatArray:
    """Return a core's ductility, 1 + (δ/δdu − 1)/(α·αk): all the plastic stretch is the core's."""
    overall = drift / yield_drift
    return np.where(overall <= 1, overall, 1 + (overall - 1) / (core_share * stiffness_factor))


@dataclass(frozen=True)
class BraceLayout:
    """Equal braces that run from floor to floor, at `angle` degrees to the horizontal."""

    count: int
    angle: float
    height: float  # m, of the storey
    yield_strength: float  # MPa, of the core

    @property
    def cosine(self) -> float:
        """cos θ, which turns an axial force into a shear, and a drift into a stretch."""
        return math.cos(math.radians(self.angle))

    @property
    def length(self) -> float:
        """L = h/sin θ in m, from node to node."""
        return self.height / math.sin(math.radians(self.angle))

    @property
    def yield_strain(self) -> float:
        """εy = σy/E."""
        return self.yield_strength / YOUNGS_MODULUS

    @property
    def shear_per_area(self) -> float:
        """Qd/A = n·σy·cos θ in kN/m², where A is the area of one core."""
        return self.count * self.yield_strength * _MPA * self.cosine

    @property
    def plain_yield_drift(self) -> float:
        """εy·L/cos θ in m: δdu if the core ran from node to node. The true δdu is this over αk."""
        return self.yield_strain * self.length / self.cosine
