"""A spring as a rule sees it, and what rules share. This is plain Python, compiled with a rule."""

from math import inf
from typing import TYPE_CHECKING, Annotated, Any

from ..layout import Skeleton
from ..simd.structs import Floats, Sides

STATE_SLOTS = 18


class Spring(Skeleton):
    """A spring on its present branch, Q = offset + slope·δ."""

    slope: float
    offset: float
    low: float  # the least drift at which the branch holds
    high: float  # the greatest
    direction: float  # ±1 if it holds only while the drift moves that way, or 0 for both ways
    peak_drift: Sides  # δm, the farthest point reached on the skeleton, as a magnitude
    peak_force: Sides  # Qm, the force there
    corners: float  # those turned since the last reversal, with the sign of their direction

    if TYPE_CHECKING:  # a rule's own parameters and state

        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: object) -> None: ...


class LiveSpring(Spring):
    """A spring with what only the kernels see. They count its work after a step is committed."""

    state: Annotated[Floats, "f8", STATE_SLOTS]  # what its rule remembers, which starts at zero
    work: float  # ∫Q dδ, as far as `work_drift`
    work_drift: float
    tangent_damping: float  # the dashpot that it adds for each unit of its slope


def force_at(spring: Spring, drift: float) -> float:
    """Return the force in kN on the present branch, at a drift in m."""
    return spring.offset + spring.slope * drift


def reach(spring: Spring, drift: float, direction: float) -> float:
    """Return how far the branch holds from `drift` in `direction`, as a drift times `direction`."""
    end = max(direction * spring.high, direction * spring.low)
    return direction * drift if spring.direction == -direction else end


def side_of(direction: float) -> int:
    """Return the index of the side that `direction` faces: 0 if positive, and 1 if negative."""
    return int(direction < 0)


def set_line(spring: Spring, drift: float, force: float, slope: float) -> None:
    """Put the branch on the line with `slope` (kN/m) through `drift` (m) and `force` (kN)."""
    spring.slope = slope
    spring.offset = force - slope * drift


def hold_between(spring: Spring, one_end: float, other_end: float) -> None:
    """Let the branch hold in both directions between two drifts in m, in either order."""
    spring.direction = 0.0
    spring.low = min(one_end, other_end)
    spring.high = max(one_end, other_end)


def hold_until(spring: Spring, end: float, direction: float) -> None:
    """Let the branch hold while the drift moves in `direction`, as far as `end` (m)."""
    hold_between(spring, -direction * inf, end)
    spring.direction = direction


def give_out(spring: Spring) -> None:
    """Let the spring carry nothing from here on. Its force must have come to zero."""
    set_line(spring, 0.0, 0.0, 0.0)
    hold_between(spring, -inf, inf)
    spring.failure_drift = 0.0


def cracked_slope(spring: Spring) -> float:
    """Return the skeleton's slope from the crack point to the yield point."""
    return (spring.yield_force - spring.crack_force) / (spring.yield_drift - spring.crack_drift)


def _through_yield_point(spring: Spring, direction: float, slope: float, end: float) -> None:
    set_line(spring, direction * spring.yield_drift, direction * spring.yield_force, slope)
    hold_until(spring, direction * end, direction)


def follow_yield_line(spring: Spring, direction: float) -> None:
    """Go on for ever along the line of the skeleton's last leg."""
    _through_yield_point(spring, direction, spring.post_slope, inf)


def follow_skeleton(spring: Spring, drift: float, direction: float) -> None:
    """Go outward on the skeleton, from at or past its first corner."""
    if direction * drift < spring.yield_drift and spring.crack_drift > 0:
        _through_yield_point(spring, direction, cracked_slope(spring), spring.yield_drift)
    else:
        follow_yield_line(spring, direction)


def mark_peak(spring: Spring, drift: float) -> None:
    """Remember the skeleton point at `drift` as the peak of the side being loaded."""
    side = side_of(spring.direction)
    spring.peak_drift[side] = spring.direction * drift
    spring.peak_force[side] = spring.direction * force_at(spring, drift)
