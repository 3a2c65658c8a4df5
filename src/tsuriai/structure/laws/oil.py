"""Oil damper: the slope C up to the relief force Fr, and p·C once the valve is open."""

from typing import Any

import numpy as np

from ...base.results import FloatArray
from .declaration import Law


def _check(device: Any) -> str | None:
    if device.post_relief is None:
        return "post_relief is missing; give the slope past relief_force, over C."
    if device.relief_force is None:
        return "relief_force is missing; add it, or remove post_relief."
    if device.relief_force <= 0:
        return f"relief_force must be above 0, not {device.relief_force:g}."
    if not 0 < device.post_relief <= 1:
        return (
            f"post_relief must be above 0 and at most 1, not {device.post_relief:g}. It is a "
            "ratio: write 0.05 for 5 %, and 0.001 for a nearly flat branch."
        )
    if device.exponent != 1:
        return "give relief_force (an oil damper) or exponent, not both."
    if not device.stiffness:
        return "stiffness is missing; an oil damper needs that of the device and its support."
    return None


def _force(device: Any, speed: FloatArray) -> FloatArray:
    closed, relief = device.coefficient * speed, device.relief_force
    return np.minimum(closed, relief + device.post_relief * (closed - relief))


def _knots(device: Any) -> tuple[FloatArray, FloatArray]:
    """Return the two legs. The second knot is the relief point."""
    velocity = np.array([0.0, 1.0, 2.0]) * device.relief_force / device.coefficient
    return velocity, np.array([0.0, 1.0, 1.0 + device.post_relief]) * device.relief_force


Law(
    "oil",
    label="oil damper",
    japanese="オイルダンパー",
    keys={"relief_force": "force", "post_relief": None},
    applies=lambda device: (device.relief_force, device.post_relief) != (None, None),
    check=_check,
    force=_force,
    knots=_knots,
    opensees=lambda device: (
        "BilinearOilDamper",
        [device.stiffness, device.coefficient, device.relief_force, device.post_relief],
    ),
)
