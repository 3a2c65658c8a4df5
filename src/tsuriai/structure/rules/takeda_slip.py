"""Takeda-slip: Takeda's rule, with a soft first leg on reloading toward a side that has yielded."""

from tsuriai_kernels.elements.branches import Spring, side_of

from ..parameter import Parameter
from . import clough
from .clough import head_for
from .declaration import rule
from .takeda import STATE_BY_SIDE, degrade_with_inner_loops


@rule(
    "takeda-slip",
    parameters={
        "unloading_exponent": clough.unloading_exponent(0.4),
        "slip_exponent": Parameter(3.0, least=0, fit=(0, 6), japanese="スリップ剛性低下指数"),
    },
    state=clough.STATE,
    state_by_side=STATE_BY_SIDE,
    crack="optional",
    keeps_strength=True,
    on_support=lambda spring: spring.unloading_exponent == spring.slip_exponent == 0,
    opensees=clough.materials,
    opensees_lacks=lambda spring: "the takeda-slip rule",
    japanese="武田スリップ",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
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
