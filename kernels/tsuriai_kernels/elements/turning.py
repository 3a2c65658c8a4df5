"""Compiling a hysteresis rule apart from the kernels, which call it by its address.

So a rule is compiled only when it is used, and never makes a kernel compile again. It sees the
spring through a record type of its own, in which the general slots bear the names that it chose.
"""

import ctypes
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

import numpy as np

from ..simd.caching import MachineCode, address_of
from ..simd.calling import ERRORS, STOPPED, collector_at_rest, stop_at
from ..simd.compiler import guarded_part, inlined
from ..simd.settings import INTERPRETED
from .branches import LiveSpring, Spring
from .rule_code import RuleCode
from .rule_turner import Fault, raising, rule_turner

_ADDRESSES: dict[tuple[object, ...], int] = {}
_FAULTS: dict[int, Fault] = {}  # by address
_INTERPRETED: list[tuple[np.dtype[Any], Callable[..., None]]] = []  # with the compiler off


def _record_type(parameters: Sequence[str], state: dict[str, int]) -> np.dtype[Any]:
    """Return a spring as a rule sees it. `state` has the number of slots under each name."""
    whole: Any = LiveSpring.dtype().fields
    fields: Any = {name: whole[name] for name in Spring.dtype().names or ()}
    del fields["turn"]
    start = fields.pop("parameters")[1]
    fields |= {name: ("f8", start + 8 * slot) for slot, name in enumerate(parameters)}
    start = whole["state"][1]
    for name, size in state.items():
        fields[name] = "f8" if size == 1 else ("f8", size), start
        start += 8 * size
    formats, offsets = zip(*fields.values(), strict=True)
    layout: Any = {"names": list(fields), "formats": formats, "offsets": offsets}
    return np.dtype(layout | {"itemsize": LiveSpring.dtype().itemsize})


def _stop(spring: Spring, wrong: int, drift: float) -> None:
    """End the kernel at a rule's fault. The spring is spoilt by now, and carries the message."""
    spring.corners, spring.offset = wrong, drift
    stop_at(spring)


def _fault_at(address: int) -> Exception:
    """Return the exception for the spring at which `_stop` ended a kernel."""
    memory = ctypes.string_at(address, LiveSpring.dtype().itemsize)
    spring = np.frombuffer(memory, LiveSpring.dtype())[0]
    drift = float(spring["offset"])
    return _FAULTS[spring["turn"]](int(spring["corners"]), drift, drift / spring["yield_drift"])


ERRORS[STOPPED] = _fault_at


def compile_rule(
    name: str,
    turn: Callable[..., None],
    parameters: Sequence[str],
    state: dict[str, int],
    *,
    fault: Fault,
    guarded: bool,
) -> int:
    """Return the address of a rule's code, for the field `turn` of its springs.

    If the rule goes wrong, the kernel raises what `fault` returns. Each corner of a `guarded` rule
    is checked, and of any other only that it leads on.
    """
    turner = rule_turner(turn, _stop, guarded, "work" in state)
    key = name, RuleCode(turner).digest, *parameters, *state.items()
    if key not in _ADDRESSES:
        record = _record_type(parameters, state)
        if INTERPRETED:
            address = len(_INTERPRETED)
            turn, fail = RuleCode(turn).function, raising(fault)
            _INTERPRETED.append((record, rule_turner(turn, fail, guarded, "work" in state)))
        else:
            address = address_of(turner, key, lambda: _compiled(turner, record, guarded))
        _ADDRESSES[key], _FAULTS[address] = address, fault
    return _ADDRESSES[key]


def _compiled(turner: Any, record: np.dtype[Any], guarded: bool) -> MachineCode:
    def as_part(function: FunctionType) -> Any:
        if function.__code__ is stop_at.__code__:
            return stop_at
        if function.__code__ is turner.__code__:
            return function
        return guarded_part(function) if guarded else inlined(function)

    with collector_at_rest():
        from ..lowering.entries import compile_turner

        return compile_turner(RuleCode(turner, as_part).function, record)


def call_rule(address: int, spring: Any, drift: float, direction: float) -> None:
    """Turn a spring's corners by the rule at that address. This runs with the compiler off."""
    record, turn = _INTERPRETED[address]
    memory = bytearray(spring.tobytes())
    turn(np.frombuffer(memory, record).view(np.recarray)[0], drift, direction)
    for name, changed in zip(
        spring.dtype.names, np.frombuffer(memory, spring.dtype)[0], strict=True
    ):
        spring[name] = changed
