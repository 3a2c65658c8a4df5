"""Calling a rule by its address, and stopping a kernel from within one."""

from types import SimpleNamespace
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable

from ..elements.turning import call_rule
from ..simd.calling import stop_at

STOP_CODE = 1000  # among the codes with which Numba's functions end

type_callable(call_rule)(lambda _: lambda address, spring, drift, direction: types.none)
type_callable(stop_at)(lambda _: lambda record: types.none)


@lower_builtin(call_rule, types.int64, types.Record, types.float64, types.float64)
def _call_rule(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    convention, kinds = context.call_conv, signature.args[1:]
    kind = convention.get_function_type(types.none, kinds)
    function = builder.inttoptr(values[0], kind.as_pointer())
    status, _ = convention.call_function(builder, function, types.none, kinds, values[1:])
    with builder.if_then(status.is_error, likely=False):
        convention.return_status_propagate(builder, status)
    return context.get_dummy_value()


@lower_builtin(stop_at, types.Record)
def _stop_at(context: Any, builder: Any, _: Any, values: Any) -> Any:
    """Hand the record up to the entry, by the way that an exception takes."""
    address = builder.bitcast(values[0], builder.function.args[1].type.pointee)
    status = SimpleNamespace(code=ir.IntType(32)(STOP_CODE), excinfoptr=address)
    context.call_conv.return_status_propagate(builder, status)
    return context.get_dummy_value()
