"""Compiling a hysteresis rule when it is first used, and saying what is wrong with a bad one."""

import re
from functools import partial

from tsuriai_kernels.elements.rule_code import RuleCode

from ..base.errors import InputError
from ..structure.rules import Rule, rule_named

# In the order of the faults in `rule_turner`.
_FAULTS = (
    "never leads on: it sets no branch that holds beyond that drift. Check the ends and the "
    "direction that it gives to hold_between and hold_until",
    "never leads on: it has turned a million corners in one swing. Give it longer branches",
    "jumps in force: the new branch does not pass through the point where the last one ended. "
    "Start it with set_line(spring, drift, force_at(spring, drift), slope)",
    "sets a branch that is not a number. Look for a division by zero",
    "sets a branch that begins beyond that drift. Let hold_between take in the drift itself",
)

_addresses: dict[RuleCode, int] = {}


class RuleFault(InputError):
    """What a rule's compiled code raises. It is passed on as a plain InputError would be."""

    def __init__(self, name: str, fault: int, drift: float, ductility: float) -> None:
        where = f"at a drift of {drift:.6g} m ({ductility:.4g} yield drifts)"
        super().__init__(f"{where} it {_FAULTS[fault]}.", f"the {name} rule")

    def __reduce__(self) -> tuple[type[InputError], tuple[str, ...]]:
        return InputError, (self.cause, *self.place)


def address_of(name: str) -> int:
    """Return the address of a rule's code, which is compiled or read from the cache if need be."""
    rule = rule_named(name)
    if rule.code not in _addresses:
        _addresses[rule.code] = _compiled(rule)
    return _addresses[rule.code]


def _compiled(rule: Rule) -> int:
    from tsuriai_kernels.elements.turning import compile_rule

    state = dict.fromkeys(rule.state, 1) | dict.fromkeys(rule.state_by_side, 2)
    if rule.reads("work"):
        state |= {"work": 1, "corner_drift": 1}
    parameters, guarded = list(rule.parameters), not rule.built_in
    fault = partial(RuleFault, rule.name)
    try:
        return compile_rule(rule.name, rule.turn, parameters, state, fault=fault, guarded=guarded)
    except Exception as error:  # Numba raises many kinds
        raise InputError(_why_not(error), f"the {rule.name} rule") from None


def _why_not(error: Exception) -> str:
    """Return the cause and the place from Numba's report, which runs to pages."""
    if isinstance(error, KeyError):
        advice = "declare it in `parameters` or `state`"
        return f"it does not compile: a spring has no {error.args[0]}; {advice}."
    report = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    lines = (line for line in report.splitlines() if line and not line.startswith("Failed in"))
    cause = re.sub(r"Record\(.*?;(True|False)\)", "spring", next(lines, "")).rstrip(":. ")
    place = re.search(r'File "(.*)", line (\d+)', report)
    where = f" ({place[1]}, line {place[2]})" if place else ""
    return (
        f"it does not compile{where}: {cause}. A rule may use numbers, `math`, and plain functions "
        "that do the same, but no list, array or text."
    )
