"""Combined hardening: the elastic range widens and moves with the plastic drift.

The plastic modulus is H = K·b/(1 − b), where b is `post_yield`. A plastic drift Δp widens half the
range by s·H·|Δp|, until that half is `strength_limit`·Qy, and moves its centre by (1 − s)·H·Δp.
"""

from math import inf

from tsuriai_kernels.elements.branches import Spring, force_at, hold_between, hold_until, set_line

from ..parameter import Material, Parameter
from .declaration import rule
from .registry import Figures


def _modulus(spring: Spring | Figures) -> float:
    return spring.post_slope / (1 - spring.post_yield)


def _drift_to_limit(spring: Spring | Figures, widening: float) -> float:
    """Return how far the spring can yield on until its range stops widening."""
    rate = spring.isotropic_share * spring.post_slope  # s·H·Δp/Δδ
    room = (spring.strength_limit - 1) * spring.yield_force - widening
    return room / rate if rate > 0 else inf


def _last_slope(spring: Spring | Figures) -> float:
    kinematic = (1 - spring.isotropic_share) * _modulus(spring)
    return spring.stiffness * kinematic / (spring.stiffness + kinematic)


def _materials(spring: Figures) -> list[Material]:
    isotropic = spring.isotropic_share * _modulus(spring)
    moduli = [isotropic, _modulus(spring) - isotropic]
    return [("Hardening", [spring.stiffness, spring.yield_force, *moduli])]


@rule(
    "hardening",
    parameters={
        "isotropic_share": Parameter(least=0, most=1, japanese="等方硬化の割合"),
        "strength_limit": Parameter(inf, least=1, fit=(1, 5), japanese="耐力上昇率の上限"),
    },
    state=["widening", "yielded_at"],  # of half the range, and where this yielding began
    crack="never",
    falls=False,
    bend=lambda spring: (spring.yield_drift + _drift_to_limit(spring, 0.0), _last_slope(spring)),
    roughness="smooth",
    on_support=lambda spring: True,
    opensees=_materials,
    opensees_lacks=lambda spring: (
        "the hardening rule with a strength_limit" if _drift_to_limit(spring, 0.0) < inf else None
    ),
    japanese="複合硬化型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Yield with the slope b·K while the range widens, and with a lower one once it cannot."""
    force = force_at(spring, drift)
    if spring.direction == 0:
        spring.yielded_at = drift
        set_line(spring, drift, force, spring.post_slope)
        hold_until(spring, drift + direction * _drift_to_limit(spring, spring.widening), direction)
    elif spring.direction == direction:
        set_line(spring, drift, force, _last_slope(spring))
        hold_until(spring, direction * inf, direction)
    else:
        gain = spring.isotropic_share * spring.post_slope * abs(drift - spring.yielded_at)
        most = (spring.strength_limit - 1) * spring.yield_force
        spring.widening = min(spring.widening + gain, most)
        half = spring.yield_drift + spring.widening / spring.stiffness
        set_line(spring, drift, force, spring.stiffness)
        hold_between(spring, drift, drift + 2 * direction * half)
