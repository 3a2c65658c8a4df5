"""Compiling a hysteresis rule when it is first used, and saying what is wrong with a bad one."""

import re

from ..base.errors import InputError
from ..structure.rules import Rule, generation, rule_named

# In the order of the faults in `turning`.
_FAULTS = (
    "never leads on: it sets no branch that holds beyond that drift. Check the ends and the "
    "direction that it gives to hold_between and hold_until",
    "never leads on: it has turned a million corners in one swing. Give it longer branches",
    "jumps in force: the new branch does not pass through the point where the last one ended. "
    "Start it with set_line(spring, drift, force_at(spring, drift), slope)",
    "sets a branch that is not a number. Look for a division by zero",
    "sets a branch that begins beyond that drift. Let hold_between take in the drift itself",
)

_addresses: dict[tuple[str, int], int] = {}


class RuleFault(InputError):
    """What a rule's compiled code raises. It is passed on as a plain InputError would be."""

    def __init__(self, name: str, fault: int, drift: float, ductility: float) -> None:
        where = f"at a drift of {drift:.6g} m ({ductility:.4g} yield drifts)"
        super().__init__(f"{where} it {_FAULTS[fault]}.", f"the {name} rule")

    def __reduce__(self) -> tuple[type[InputError], tuple[str, ...]]:
        return InputError, (self.cause, *self.place)


def address_of(name: str) -> int:
    """Return the address of a rule's code, which is compiled or read from the cache if need be."""
    key = name, generation()
    if key not in _addresses:
        _addresses[key] = _compiled(rule_named(name))
    return _addresses[key]


def _compiled(rule: Rule) -> int:
    from numba.core.errors import NumbaError, UnsupportedBytecodeError

    from tsuriai_kernels.elements.turning import compile_rule

    state = dict.fromkeys(rule.state, 1) | dict.fromkeys(rule.state_by_side, 2)
    if rule.reads("work"):
        state |= {"work": 1, "corner_drift": 1}
    parameters, guarded = list(rule.parameters), not rule.built_in
    try:
        return compile_rule(
            rule.name, rule.turn, parameters, state, fault=RuleFault, guarded=guarded
        )
    except (NumbaError, UnsupportedBytecodeError) as error:
        raise InputError(_why_not(str(error)), f"the {rule.name} rule") from None


def _why_not(report: str) -> str:
    """Return the cause and the place from Numba's report, which runs to pages."""
    lines = re.sub(r"\x1b\[[\d;]*m", "", report).splitlines()
    cause = next((line for line in lines if line and not line.startswith("Failed in")), "")
    if missing := re.search(r"Field '(\w+)' was not found|attribute '(\w+)' of type Record", cause):
        name = missing[1] or missing[2]
        cause = f"a spring has no {name}; declare it in `parameters` or `state`"
    else:
        cause = re.sub(r"Record\(.*?;(True|False)\)", "spring", cause).rstrip(":. ")
        cause += ". A rule may use numbers, `math`, and plain functions that do the same"
    place = re.search(r'File "(.*)", line (\d+)', "\n".join(lines))
    return f"it does not compile{f' ({place[1]}, line {place[2]})' if place else ''}: {cause}."
