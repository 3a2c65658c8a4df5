"""Flag-shaped: a spring that centres itself, and dissipates between two lines on each side.

Both lines have the slope after yield. The upper passes through the yield point, and the lower
through (1 − β) times it, where β is `flag_height`. Nearer the origin both give way to Q = K·δ.
"""

from tsuriai_kernels.elements.branches import (
    Spring,
    follow_yield_line,
    force_at,
    hold_between,
    hold_until,
    set_line,
)

from ..parameter import Parameter
from .declaration import rule


@rule(
    "flag",
    parameters={"flag_height": Parameter(least=0, most=1, japanese="フラッグ高さ比")},
    state=["side"],  # ±1 while it is in that side's flag, or 0 on the line through the origin
    crack="never",
    falls=False,
    keeps_strength=True,
    on_support=lambda spring: True,
    opensees=lambda spring: [
        (
            "SelfCentering",
            [spring.stiffness, spring.post_slope, spring.yield_force, spring.flag_height],
        )
    ],
    japanese="フラッグ型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Go out on the upper line and back on the lower, and cross between them with the slope K."""
    if spring.direction == -direction:
        set_line(spring, drift, force_at(spring, drift), spring.stiffness)
        hold_between(spring, drift, drift + direction * spring.flag_height * spring.yield_drift)
    elif spring.side != -direction:
        spring.side = direction
        follow_yield_line(spring, direction)
    elif spring.direction == 0:
        foot = spring.side * (1 - spring.flag_height) * spring.yield_drift
        set_line(spring, foot, spring.stiffness * foot, spring.post_slope)
        hold_until(spring, foot, direction)
    else:
        spring.side = 0.0
        set_line(spring, 0.0, 0.0, spring.stiffness)
        hold_between(spring, -spring.yield_drift, spring.yield_drift)
