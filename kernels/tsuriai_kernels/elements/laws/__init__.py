"""The registry of viscous laws: a dashpot's force F against its velocity v.

A law is a module here with one plain function, `knots`. It takes the device's parameters by name,
and returns the velocities and forces of a polyline that rises from the origin. The kernels mirror
that polyline for negative velocities and extend its last leg, and know nothing else of the law.
"""

from collections.abc import Callable
from typing import NamedTuple

from ...simd.structs import Floats
from . import linear, oil, power


class Law(NamedTuple):
    """A law's function, and the parameters of a device that it takes."""

    knots: Callable[..., tuple[Floats, Floats]]
    parameters: tuple[str, ...]


LAWS = {
    "linear": Law(linear.knots, ("coefficient",)),
    "oil": Law(oil.knots, ("coefficient", "relief_force", "post_relief")),
    "power": Law(power.knots, ("coefficient", "exponent")),
}
