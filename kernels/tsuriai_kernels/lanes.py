"""A vector of WIDTH floats, one analysis in each lane, that compiles to SIMD instructions.

Vectors are explicit because an automatic vectoriser gives up silently, and a kernel then runs
eight times slower. Each operation is defined in NumPy, which is what runs with the compiler
off, and is then lowered to one LLVM instruction. Vectors take + − * / with vectors and floats.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from .layout import WIDTH, Floats

Vector = Any


def load(field: Floats) -> Vector:
    """Return the lanes of a field."""
    return field.copy()


def store(field: Floats, value: Vector) -> None:
    """Set the lanes of a field."""
    field[:] = value


def splat(value: float) -> Vector:
    """Return `value` in every lane."""
    return np.full(WIDTH, value)


def larger(a: Vector, b: Vector) -> Vector:
    """Return a where a > b, and b elsewhere."""
    return np.where(a > b, a, b)


def smaller(a: Vector, b: Vector) -> Vector:
    """Return a where a < b, and b elsewhere."""
    return np.where(a < b, a, b)


def magnitude(a: Vector) -> Vector:
    """Return |a|."""
    return np.abs(a)


def where_above(a: Vector, b: Vector, then: Vector, otherwise: Vector) -> Vector:
    """Return `then` where a > b, and `otherwise` elsewhere."""
    return np.where(a > b, then, otherwise)


def above(a: Vector, b: Vector) -> int:
    """Return a mask with bit i set if a > b in lane i."""
    return int(np.packbits(a > b, bitorder="little")[0])


def lowest_lane(mask: int) -> int:
    """Return the lane of the lowest bit that is set."""
    return int(mask & -mask).bit_length() - 1


class _VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__(name=f"float64x{WIDTH}")


_VECTOR = _VectorType()
_IR_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_IR_INT = ir.IntType(64)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _IR_VECTOR)


def _operand(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """Turn a field into a pointer to its vector, and a float into a vector."""
    if isinstance(kind, types.Array):
        data = context.make_array(kind)(context, builder, value).data
        return builder.bitcast(data, _IR_VECTOR.as_pointer())
    if isinstance(kind, types.Float):
        first = builder.insert_element(_IR_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))
    return value


def _lower(function: Any, result: Any, emit: Callable[..., Any], arity: int) -> None:
    """Compile calls of `function` with `emit(builder, *operands)`."""
    is_operator = function.__module__ == "_operator"

    def result_type(*kinds: Any) -> Any:
        return result if _VECTOR in kinds or not is_operator else None

    # Numba reads the arity from the typer's own parameters.
    typer = {
        1: lambda a: result_type(a),
        2: lambda a, b: result_type(a, b),
        4: lambda a, b, c, d: result_type(a, b, c, d),
    }[arity]
    type_callable(function)(lambda context: typer)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        value = emit(builder, *(_operand(context, builder, *pair) for pair in pairs))
        return context.get_dummy_value() if result is types.none else value

    mixed = [(_VECTOR, _VECTOR), (_VECTOR, types.Float), (types.Float, _VECTOR)]
    for kinds in mixed if is_operator else [(types.Any,) * arity]:
        lower_builtin(function, *kinds)(generate)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    # "contract" allows fused multiply-adds and nothing else: NaN and infinity still propagate.
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


def _magnitude(builder: Any, a: Any) -> Any:
    kind = ir.FunctionType(_IR_VECTOR, [_IR_VECTOR])
    fabs = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fabs.v{WIDTH}f64")
    return builder.call(fabs, [a])


def _where_above(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), then, otherwise)


def _above(builder: Any, a: Any, b: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered(">", a, b), ir.IntType(WIDTH))
    return builder.zext(bits, _IR_INT)


_lower(operator.add, _VECTOR, _arithmetic("fadd"), 2)
_lower(operator.sub, _VECTOR, _arithmetic("fsub"), 2)
_lower(operator.mul, _VECTOR, _arithmetic("fmul"), 2)
_lower(operator.truediv, _VECTOR, _arithmetic("fdiv"), 2)
_lower(load, _VECTOR, lambda builder, field: builder.load(field, align=8), 1)
_lower(store, types.none, lambda builder, field, a: builder.store(a, field, align=8), 2)
_lower(splat, _VECTOR, lambda builder, a: a, 1)
_lower(larger, _VECTOR, lambda builder, a, b: _where_above(builder, a, b, a, b), 2)
_lower(smaller, _VECTOR, lambda builder, a, b: _where_above(builder, b, a, a, b), 2)
_lower(magnitude, _VECTOR, _magnitude, 1)
_lower(where_above, _VECTOR, _where_above, 4)
_lower(above, types.int64, _above, 2)
_lower(lowest_lane, types.int64, lambda builder, mask: builder.cttz(mask, ir.IntType(1)(0)), 1)
