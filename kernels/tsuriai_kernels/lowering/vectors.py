"""The operations of `simd/lanes.py` as LLVM's vector instructions."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from ..simd import lanes
from ..simd.structs import NARROW
from .records import ShortArray


class _VectorType(types.Type):
    def __init__(self, width: int) -> None:
        super().__init__(name=f"float64x{width}")
        self.width = width


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.DoubleType(), kind.width))


_INT = ir.IntType(64)


def _width(kinds: Any) -> int | None:
    """Return the width of the last vector or field among some operands."""
    for kind in reversed(kinds):
        if isinstance(kind, _VectorType):
            return kind.width
        if isinstance(kind, ShortArray):
            return kind.length
        if isinstance(kind, types.NestedArray):  # a field of a record that no entry was given
            return kind.shape[0]
    return None


def _operand(context: Any, builder: Any, vector: Any, kind: Any, value: Any) -> Any:
    """Turn a field into a pointer to its vector, and a float into a vector."""
    if isinstance(kind, ShortArray):
        return builder.bitcast(value, vector.as_pointer())
    if isinstance(kind, types.Array):
        data = context.make_array(kind)(context, builder, value).data
        return builder.bitcast(data, vector.as_pointer())
    if isinstance(kind, types.Float):
        first = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
        return builder.shuffle_vector(
            first, first, ir.VectorType(ir.IntType(32), vector.count)(None)
        )
    return value


def _lower(function: Any, emit: Callable[..., Any], arity: int, result: Any = None) -> None:
    """Compile calls of `function` with `emit(builder, *operands)`; by default to a vector."""
    is_operator = function.__module__ == "_operator"

    def result_type(*kinds: Any) -> Any:
        if is_operator and not any(isinstance(kind, _VectorType) for kind in kinds):
            return None
        width = _width(kinds)
        return result or (width and _VectorType(width))

    # Numba reads the arity from the typer's own parameters.
    typer = {
        0: lambda: result_type(),
        1: lambda a: result_type(a),
        2: lambda a, b: result_type(a, b),
        3: lambda a, b, c: result_type(a, b, c),
        4: lambda a, b, c, d: result_type(a, b, c, d),
    }[arity]
    type_callable(function)(lambda context: typer)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = ir.VectorType(ir.DoubleType(), _width(signature.args) or 1)
        pairs = zip(signature.args, values, strict=True)
        value = emit(builder, *(_operand(context, builder, vector, *pair) for pair in pairs))
        return context.get_dummy_value() if result is types.none else value

    mixed = [(_VectorType, _VectorType), (_VectorType, types.Float), (types.Float, _VectorType)]
    for kinds in mixed if is_operator else [(types.Any,) * arity]:
        lower_builtin(function, *kinds)(generate)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    # "contract" allows fused multiply-adds and nothing else: NaN and infinity still propagate.
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


def _load(builder: Any, value: Any, *_: Any) -> Any:
    return builder.load(value, align=8) if isinstance(value.type, ir.PointerType) else value


def _forget(builder: Any) -> None:
    if lanes.NATIVE == NARROW:
        builder.fence("seq_cst", "singlethread")  # binds the compiler, and is no instruction


def _intrinsic(builder: Any, name: str, a: Any) -> Any:
    name, kind = f"llvm.{name}.v{a.type.count}f64", ir.FunctionType(a.type, [a.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [a])


def _store(builder: Any, field: Any, a: Any) -> None:
    builder.store(a, field, align=8)


def _fenced(builder: Any, choice: Any) -> Any:
    """Keep a choice that is stored from becoming a masked store, which AMD's cores take slowly."""
    return _intrinsic(builder, "arithmetic.fence", choice)


def _raise_peak(builder: Any, field: Any, a: Any) -> None:
    peak = _load(builder, field)
    _store(builder, field, _fenced(builder, _where_above(builder, a, peak, a, peak)))


def _lower_trough(builder: Any, field: Any, a: Any) -> None:
    trough = _load(builder, field)
    _store(builder, field, _fenced(builder, _where_above(builder, trough, a, a, trough)))


def _where_above(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), then, otherwise)


def _where_lanes(builder: Any, mask: Any, then: Any, otherwise: Any) -> Any:
    bits = builder.trunc(mask, ir.IntType(then.type.count))
    flags = builder.bitcast(bits, ir.VectorType(ir.IntType(1), then.type.count))
    return _fenced(builder, builder.select(flags, then, otherwise))


def _mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), _INT)


def _any_negative(builder: Any, *vectors: Any) -> Any:
    kind = ir.VectorType(_INT, vectors[0].type.count)
    bits = reduce(builder.or_, (builder.bitcast(vector, kind) for vector in vectors))
    return _mask(builder, builder.icmp_signed("<", bits, kind(None)))


_lower(operator.add, _arithmetic("fadd"), 2)
_lower(operator.sub, _arithmetic("fsub"), 2)
_lower(operator.mul, _arithmetic("fmul"), 2)
_lower(operator.truediv, _arithmetic("fdiv"), 2)
_lower(lanes.load, _load, 1)
_lower(lanes.forget_loads, _forget, 0, types.none)
_lower(lanes.spread, _load, 2)
_lower(lanes.store, _store, 2, types.none)
_lower(lanes.raise_peak, _raise_peak, 2, types.none)
_lower(lanes.lower_trough, _lower_trough, 2, types.none)
_lower(lanes.larger, lambda builder, a, b: _where_above(builder, a, b, a, b), 2)
_lower(lanes.smaller, lambda builder, a, b: _where_above(builder, b, a, a, b), 2)
_lower(lanes.magnitude, lambda builder, a: _intrinsic(builder, "fabs", a), 1)
_lower(lanes.rounded, _fenced, 1)
_lower(lanes.where_above, _where_above, 4)
_lower(lanes.where_lanes, _where_lanes, 3)
_lower(
    lanes.above,
    lambda builder, a, b: _mask(builder, builder.fcmp_ordered(">", a, b)),
    2,
    types.int64,
)
_lower(lanes.any_negative, _any_negative, 3, types.int64)
_lower(
    lanes.lowest_lane, lambda builder, mask: builder.cttz(mask, ir.IntType(1)(0)), 1, types.int64
)
