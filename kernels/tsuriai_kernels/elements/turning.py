"""Compiling a hysteresis rule apart from the kernels, which call it by its address.

So a rule is compiled only when it is used, and never makes a kernel compile again. It sees the
spring through a record type of its own, in which the general slots bear the names that it chose.
"""

from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core import types
from numba.extending import intrinsic

from ..simd.compiler import entry, guarded_part, inlined
from .branches import LiveSpring, Spring
from .rule_code import RuleCode
from .rule_turner import rule_turner

_COMPILED: dict[tuple[object, ...], tuple[int, Any]] = {}  # which keeps the code alive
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


def compile_rule(
    name: str,
    turn: Callable[..., None],
    parameters: Sequence[str],
    state: dict[str, int],
    *,
    fault: type[Exception],
    guarded: bool,
) -> int:
    """Return the address of a rule's code, for the field `turn` of its springs.

    A rule that goes wrong raises `fault(name, what is wrong, drift, ductility)` out of the kernel.
    Each corner of a `guarded` rule is checked, and of any other only that it leads on.
    """
    turner = rule_turner(name, turn, fault, guarded, "work" in state)
    digest = RuleCode(turner).digest
    key = digest, *parameters, *state.items()
    if key not in _COMPILED:
        record = _record_type(parameters, state)
        if numba.config.DISABLE_JIT:
            _INTERPRETED.append((record, RuleCode(turner).function))
            _COMPILED[key] = len(_INTERPRETED) - 1, None
        else:
            _COMPILED[key] = _compiled(turner, digest, record, guarded)
    return _COMPILED[key][0]


def _compiled(turner: Any, digest: str, record: np.dtype[Any], guarded: bool) -> tuple[int, Any]:
    def jitted(function: FunctionType) -> Any:
        function.__qualname__ = f"{function.__name__}_{digest}"  # which names its code and cache
        if function.__code__ is turner.__code__:
            return entry(function, _nrt=True)  # an exception with numbers in it is allocated
        return guarded_part(function) if guarded else inlined(function)

    kernel = RuleCode(turner, jitted).function
    signature = numba.from_dtype(record), types.float64, types.float64
    kernel.compile(signature)
    code = kernel.overloads[signature]
    return code.library.get_pointer_to_function(code.fndesc.llvm_func_name), kernel


def _interpret_rule(address: int, spring: Any, drift: float, direction: float) -> None:
    record, turn = _INTERPRETED[address]
    memory = bytearray(spring.tobytes())
    turn(np.frombuffer(memory, record).view(np.recarray)[0], drift, direction)
    for name, changed in zip(
        spring.dtype.names, np.frombuffer(memory, spring.dtype)[0], strict=True
    ):
        spring[name] = changed


def _call_address(_: Any, address: Any, spring: Any, drift: Any, direction: Any) -> Any:
    kinds = spring, types.float64, types.float64

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        convention = context.call_conv
        kind = convention.get_function_type(types.none, kinds)
        function = builder.inttoptr(values[0], kind.as_pointer())
        status, _ = convention.call_function(builder, function, types.none, kinds, values[1:])
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return context.get_dummy_value()

    return types.none(types.int64, *kinds), generate


call_rule = _interpret_rule if numba.config.DISABLE_JIT else intrinsic(_call_address)
