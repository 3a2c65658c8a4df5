"""Springs and viscous devices in the kernels' terms."""

import math

from tsuriai_kernels.elements.laws import LAWS
from tsuriai_kernels.elements.rules import CODES
from tsuriai_kernels.layout import FRAME, Knot
from tsuriai_kernels.simd.structs import Structs

from ..structure.spring import Spring, as_mounted, exponents, failure_drift, post_slope
from ..structure.viscous import Viscous


def spring_row(spring: Spring, role: int = FRAME, tangent_damping: float = 0) -> tuple[float, ...]:
    """Return the fields of a spring's `StoreySpring` record, with any support in series."""
    spring, curve = as_mounted(spring), spring.fatigue
    unloading_exponent, slip_exponent = exponents(spring)
    return (
        CODES[spring.rule],
        spring.initial_stiffness,
        spring.crack_drift or 0.0,
        spring.crack_force or 0.0,
        spring.yield_drift or math.inf,
        spring.yield_force or 0.0,
        post_slope(spring),
        failure_drift(spring),
        unloading_exponent,
        slip_exponent,
        role,
        tangent_damping,
        curve.drift if curve else 0.0,
        curve.cycles if curve else 0.0,
        curve.exponent if curve else 0.0,
    )


def law_knots(device: Viscous) -> Structs:
    """Return the `Knot` records of a device's dashpot."""
    law = LAWS[device.law]
    velocity, force = law.knots(**{key: getattr(device, key) for key in law.parameters})
    knots = Knot.array(len(velocity))
    knots["velocity"], knots["force"] = velocity, force
    return knots
