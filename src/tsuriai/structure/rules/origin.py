"""Origin-oriented: on the line from the origin to each side's peak."""

from tsuriai_kernels.elements.branches import (
    Spring,
    follow_skeleton,
    hold_between,
    mark_peak,
    set_line,
    side_of,
)

from .declaration import rule
from .materials import three_points


@rule(
    "origin",
    crack="optional",
    keeps_strength=True,
    on_support=lambda spring: True,
    opensees=lambda spring: [("OriginCentered", three_points(spring))],
    opensees_note="OriginCentered may keep a Newton overshoot as a peak, and so differ.",
    japanese="原点指向型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Return toward the origin on a reversal, and change lines at the origin."""
    facing = direction
    if spring.direction == -direction:
        mark_peak(spring, drift)
        facing = -direction
    elif direction * drift >= spring.peak_drift[side_of(direction)]:
        follow_skeleton(spring, drift, direction)
        return
    side = side_of(facing)
    set_line(spring, 0.0, 0.0, spring.peak_force[side] / spring.peak_drift[side])
    hold_between(spring, 0.0, facing * spring.peak_drift[side])
