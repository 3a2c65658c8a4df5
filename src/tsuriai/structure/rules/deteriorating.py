"""Deteriorating: the bilinear model of Ibarra, Medina and Krawinkler (2005), in strength alone.

Each side is bounded by a hardening line and a falling line, and by zero force. When the force
crosses zero, β = Ei/(λ·Qy·δy − ΣE), where Ei was dissipated since the last crossing. The side
ahead keeps 1 − β of its yield force, its hardening slope and its falling line's intercept.

Below, drifts and forces are measured toward the side that `direction` faces.
"""

from tsuriai_kernels.elements.branches import (
    Spring,
    force_at,
    give_out,
    hold_between,
    hold_until,
    set_line,
    side_of,
)

from ..parameter import Material, Parameter
from .declaration import rule
from .registry import Figures

_NEVER = 1e9  # in yield drifts, for the limits of IMKBilin that this rule lacks


def _cap_force(spring: Spring | Figures) -> float:
    return spring.yield_force * (1 + spring.post_yield * (spring.cap_ductility - 1))


def _bounds(spring: Spring, direction: float) -> tuple[float, float, float, float]:
    """Return the intercept and the slope of a side's hardening line, then of its falling line."""
    kept, falling = 1 - spring.loss[side_of(direction)], spring.post_cap * spring.stiffness
    rising = kept * spring.post_slope
    cap_intercept = _cap_force(spring) - falling * spring.cap_ductility * spring.yield_drift
    yield_intercept = kept * (spring.yield_force - rising * spring.yield_drift)
    return yield_intercept, rising, kept * cap_intercept, falling


def _elastic_end(spring: Spring, zero: float, direction: float) -> float:
    """Return the drift at which the elastic line from zero force at `zero` meets a side's bound."""
    intercept, rising, cap_intercept, falling = _bounds(spring, direction)
    start, stiffness = direction * zero, spring.stiffness
    on_rising = (intercept + stiffness * start) / (stiffness - rising)
    on_falling = (cap_intercept + stiffness * start) / (stiffness - falling)
    return direction * max(min(on_rising, on_falling), start)


def _cross_zero(spring: Spring, drift: float, direction: float) -> None:
    excursion = max(spring.work - spring.dissipated, 0.0)
    left = spring.energy_capacity * spring.yield_force * spring.yield_drift - spring.work
    spring.dissipated, spring.unloading = spring.work, 0.0
    if excursion >= left:
        give_out(spring)
        return
    side = side_of(direction)
    spring.loss[side] += (1 - spring.loss[side]) * excursion / left
    # Until it yields again it dissipates nothing, so further crossings need no corner.
    hold_between(spring, _elastic_end(spring, drift, -1.0), _elastic_end(spring, drift, 1.0))


def _follow_bound(spring: Spring, drift: float, direction: float) -> None:
    intercept, rising, cap_intercept, falling = _bounds(spring, direction)
    ahead, cap = direction * drift, (cap_intercept - intercept) / (rising - falling)
    if ahead >= -cap_intercept / falling:
        give_out(spring)
    elif ahead >= cap:
        set_line(spring, 0.0, direction * cap_intercept, falling)
        hold_until(spring, direction * -cap_intercept / falling, direction)
    elif rising > 0 and ahead < -intercept / rising:
        set_line(spring, 0.0, 0.0, 0.0)
        hold_until(spring, direction * -intercept / rising, direction)
    else:
        set_line(spring, 0.0, direction * intercept, rising)
        hold_until(spring, direction * cap, direction)


def _materials(spring: Figures) -> list[Material]:
    cap_force, never = _cap_force(spring), _NEVER * spring.yield_drift
    side = [
        (spring.cap_ductility - 1) * spring.yield_drift,
        -cap_force / (spring.post_cap * spring.stiffness),
        never,
        spring.yield_force,
        cap_force / spring.yield_force,
        0.0,  # the residual strength
    ]
    capacity, exponents_and_rates = spring.energy_capacity * spring.yield_drift, [1.0] * 5
    capacities = [capacity, capacity, never]  # of strength, post-cap strength and stiffness
    return [("IMKBilin", [spring.stiffness, *side, *side, *capacities, *exponents_and_rates])]


@rule(
    "deteriorating",
    parameters={
        "cap_ductility": Parameter(least=1, fit=(1, 200), japanese="最大耐力時の塑性率"),
        "post_cap": Parameter(least=-100, below=0, fit=(-3, -0.002), japanese="劣化勾配比"),
        "energy_capacity": Parameter(above=0, fit=(3, 1e6), japanese="エネルギー吸収能力"),
    },
    # What it had dissipated at the last crossing, and the direction of the next one, or 0.
    state=["dissipated", "unloading"],
    state_by_side=["loss"],  # the share of that side's strength that is gone
    crack="never",
    falls=False,
    bend=lambda spring: (
        spring.cap_ductility * spring.yield_drift,
        spring.post_cap * spring.stiffness,
    ),
    opensees=_materials,
    opensees_note="IMKBilin flattens its falling line as it weakens, and is stronger past the cap.",
    japanese="耐力劣化型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Unload to zero force, weaken the side ahead, and reload as far as its bound."""
    if spring.direction == -direction:
        force = force_at(spring, drift)
        set_line(spring, drift, force, spring.stiffness)
        hold_between(spring, drift, drift + direction * abs(force) / spring.stiffness)
        spring.unloading = direction
    elif spring.unloading == direction:
        _cross_zero(spring, drift, direction)
    else:
        spring.unloading = 0.0
        _follow_bound(spring, drift, direction)
