"""Slip: unloads with slope K0, slides at zero force, and reloads on the line it unloaded on."""

from tsuriai_kernels.elements.branches import (
    Spring,
    follow_skeleton,
    hold_between,
    mark_peak,
    set_line,
    side_of,
)

from .declaration import rule
from .materials import hysteretic


def _gap(spring: Spring, facing: float) -> float:
    """Return the drift at which the side that `facing` faces starts to bear."""
    side = side_of(facing)
    return facing * (spring.peak_drift[side] - spring.peak_force[side] / spring.stiffness)


def _bear(spring: Spring, facing: float) -> None:
    gap = _gap(spring, facing)
    set_line(spring, gap, 0.0, spring.stiffness)
    hold_between(spring, gap, facing * spring.peak_drift[side_of(facing)])


@rule(
    "slip",
    crack="optional",
    keeps_strength=True,
    on_support=lambda spring: True,
    opensees=lambda spring: hysteretic(spring, force_pinch=0.0),
    japanese="スリップ型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Pass from one side's line through the gap to the other's, and on to the skeleton."""
    if spring.direction == -direction:
        mark_peak(spring, drift)
        _bear(spring, -direction)
    elif (
        spring.direction == direction or direction * drift >= spring.peak_drift[side_of(direction)]
    ):
        follow_skeleton(spring, drift, direction)
    elif spring.slope == 0:
        _bear(spring, direction)
    else:
        set_line(spring, 0.0, 0.0, 0.0)
        hold_between(spring, drift, _gap(spring, direction))
