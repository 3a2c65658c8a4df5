"""Linear: F = C·v."""

from typing import Any

import numpy as np

from ..parameter import Material
from .declaration import Law


def _material(device: Any) -> Material:
    if device.stiffness is None:
        return "Elastic", [0.0, device.coefficient]
    return "ViscousDamper", [device.stiffness, device.coefficient, 1.0]


Law(
    "linear",
    label="linear dashpot",
    japanese="線形ダッシュポット",
    applies=lambda device: device.exponent == 1 and not device.model_extra,
    force=lambda device, speed: device.coefficient * speed,
    knots=lambda device: (np.array([0.0, 1.0]), np.array([0.0, device.coefficient])),
    opensees=_material,
)
