"""Takeda-slip: Takeda's rule, with a soft first leg on reloading toward a side that has yielded."""

from ...simd.compiler import inner
from .branches import side_of
from .clough import head_for
from .takeda import State, degrade_with_inner_loops


@inner
def turn(spring: State, drift: float, direction: float) -> None:
    """From zero force at δ0, slip as far as the line from the origin to the peak.

    Ks = Qm/(δm − δ0)·(δm/(δm − δ0))^γ, where γ is the slip exponent.
    """
    if not degrade_with_inner_loops(spring, drift, direction):
        return
    peak, force = spring.peak_drift[side_of(direction)], spring.peak_force[side_of(direction)]
    gap = -direction * drift
    if peak > spring.yield_drift and gap > 0:
        secant = force / peak
        slip = spring.slope * (peak / (peak + gap)) ** spring.slip_exponent
        knee = slip * gap / (secant - slip)
        if 0 <= knee < peak:
            head_for(spring, drift, 0.0, direction * knee, direction * knee * secant)
