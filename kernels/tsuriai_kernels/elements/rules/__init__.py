"""The registry of hysteresis rules.

A rule is a module here with one kernel, `turn(spring, drift, direction)`. It is called when the
spring stands at `drift` and its branch does not hold in `direction` (±1), because the branch ends
there or holds only the other way. It sets the next branch. Every spring starts on its elastic line,
with both peaks at the skeleton's first corner. A rule that must remember more declares it in a
class `State`, whose fields start at zero.
"""

from typing import Literal, NamedTuple


class Rule(NamedTuple):
    """A rule's name, and the parameters that it takes, with their defaults.

    Only under a `smooth` rule is a small change of strength sure to change a response little.
    """

    name: str
    crack: Literal["never", "optional", "always"] = "optional"
    unloading_exponent: float | None = None
    slip_exponent: float | None = None
    smooth: bool = False


RULES = (
    Rule("elastic", crack="never", smooth=True),
    Rule("bilinear", crack="never", smooth=True),
    Rule("trilinear", crack="always", smooth=True),
    Rule("origin"),
    Rule("slip"),
    Rule("clough", unloading_exponent=0.0),
    Rule("takeda", unloading_exponent=0.4),
    Rule("peak-oriented"),
    Rule("takeda-slip", unloading_exponent=0.4, slip_exponent=3.0),
)

CODES = {rule.name: code for code, rule in enumerate(RULES)}
