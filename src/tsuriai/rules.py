"""Hysteresis rules of your own (復元力特性): declaring one, the parts to build it from, and a test.

This is a bilinear rule::

    @rule("my-bilinear", parameters={"slope_ratio": 0.0})
    def turn(spring, drift, direction):
        force = force_at(spring, drift)
        if spring.direction == 0:  # the elastic range ends
            set_line(spring, drift, force, spring.slope_ratio * spring.stiffness)
            hold_until(spring, direction * math.inf, direction)
        else:  # yielding turns back
            set_line(spring, drift, force, spring.stiffness)
            hold_between(spring, drift, drift + 2 * direction * spring.yield_drift)

Drifts are in m, forces in kN and slopes in kN/m, and a direction is +1 or −1.
"""

from tsuriai_kernels.elements.branches import (
    follow_skeleton,
    force_at,
    give_out,
    hold_between,
    hold_until,
    mark_peak,
    set_line,
    side_of,
)

from .response.rule_checks import check_rule
from .structure.parameter import Parameter
from .structure.rules.declaration import rule

__all__ = [
    "Parameter",
    "check_rule",
    "follow_skeleton",
    "force_at",
    "give_out",
    "hold_between",
    "hold_until",
    "mark_peak",
    "rule",
    "set_line",
    "side_of",
]
