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

    `roughness` says what a small change of strength can do to a peak drift: little under a "smooth"
    rule, a jump of some per cent under a "jagged" one, and anything under a "chaotic" one. The
    search for a ductility is the slower the rougher the rule.
    """

    name: str
    crack: Literal["never", "optional", "always"] = "optional"
    unloading_exponent: float | None = None
    slip_exponent: float | None = None
    roughness: Literal["smooth", "jagged", "chaotic"] = "chaotic"


RULES = (
    Rule("elastic", crack="never", roughness="smooth"),
    Rule("bilinear", crack="never", roughness="smooth"),
    Rule("trilinear", crack="always", roughness="smooth"),
    Rule("origin"),
    Rule("slip"),
    Rule("clough", unloading_exponent=0.0, roughness="jagged"),
    Rule("takeda", unloading_exponent=0.4, roughness="jagged"),
    Rule("peak-oriented"),
    Rule("takeda-slip", unloading_exponent=0.4, slip_exponent=3.0),
)

CODES = {rule.name: code for code, rule in enumerate(RULES)}
