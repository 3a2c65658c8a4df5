"""The registry of hysteresis rules.

A rule is a module here with one kernel, `turn(spring, drift, way)`. It is called when the spring
stands at `drift` and its branch does not hold in the direction `way` (±1), because the branch
ends there or holds only the other way. It sets the next branch. Every spring starts on its
elastic line, with both peaks at the skeleton's first corner.
"""

from typing import Literal, NamedTuple


class Rule(NamedTuple):
    """A rule's name, and the parameters that it takes, with their defaults.

    Only under a `smooth` rule is a small change of strength sure to change a response little.
    """

    name: str
    japanese: str
    crack: Literal["never", "optional", "always"] = "optional"
    unloading_exponent: float | None = None
    slip_exponent: float | None = None
    smooth: bool = False


RULES = (
    Rule("elastic", "弾性", crack="never", smooth=True),
    Rule("bilinear", "標準バイリニア", crack="never", smooth=True),
    Rule("trilinear", "標準トリリニア", crack="always", smooth=True),
    Rule("origin", "原点指向型"),
    Rule("slip", "スリップ型"),
    Rule("clough", "剛性低下型", unloading_exponent=0.0),
    Rule("takeda", "武田モデル", unloading_exponent=0.4),
    Rule("peak-oriented", "最大点指向型"),
    Rule("takeda-slip", "武田スリップ", unloading_exponent=0.4, slip_exponent=3.0),
)

CODES = {rule.name: code for code, rule in enumerate(RULES)}
