"""Peak-oriented: on the chord between the two peaks."""

from tsuriai_kernels.elements.branches import (
    Spring,
    follow_skeleton,
    hold_between,
    mark_peak,
    set_line,
)

from .declaration import rule


@rule(
    "peak-oriented",
    crack="optional",
    keeps_strength=True,
    on_support=lambda spring: True,
    japanese="最大点指向型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Head for the other side's peak on a reversal; a further reversal stays on that chord."""
    if spring.direction != -direction:
        follow_skeleton(spring, drift, direction)
        return
    mark_peak(spring, drift)
    drifts, forces = spring.peak_drift, spring.peak_force
    set_line(spring, drifts[0], forces[0], (forces[0] + forces[1]) / (drifts[0] + drifts[1]))
    hold_between(spring, -drifts[1], drifts[0])
