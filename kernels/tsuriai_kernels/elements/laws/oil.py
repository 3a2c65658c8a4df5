"""Oil damper: the slope C up to the relief force Fr, and p·C once the valve is open."""

import numpy as np

from ...simd.structs import Floats


def knots(coefficient: float, relief_force: float, post_relief: float) -> tuple[Floats, Floats]:
    """Return the two legs. The second knot is the relief point."""
    velocity = np.array([0.0, 1.0, 2.0]) * relief_force / coefficient
    return velocity, np.array([0.0, 1.0, 1.0 + post_relief]) * relief_force
