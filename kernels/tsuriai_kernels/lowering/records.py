"""Arrays of records, and the short arrays in a record, with no more code than a kernel needs.

Numba gives a field such as a record's lanes a shape and strides each time that it is named, and
lets any index count from the end. That is over a third of a kernel's code, and not all of it can
be optimised away. Here such a field is a bare address, which takes `len` and an index, and which
`vectors` loads and stores whole. Neither it nor an array of records takes a negative index.
"""

import operator
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

_LONGEST = 32  # a longer array, such as a feed's, stays Numba's own and can be sliced


class ShortArray(types.Type):
    """The type of a field of `length` numbers."""

    def __init__(self, number: Any, length: int) -> None:
        super().__init__(name=f"{number}[{length}]")
        self.number, self.length = number, length


@register_model(ShortArray)
class _ShortArrayModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: ShortArray) -> None:
        super().__init__(manager, kind, manager.lookup(kind.number).get_data_type().as_pointer())

    def load_from_data_pointer(self, builder: Any, address: Any, align: Any = None) -> Any:
        """A record holds the numbers themselves, so the field's address is the value."""
        return builder.bitcast(address, self.get_value_type())


class _Record(types.Record):
    def typeof(self, key: str) -> Any:
        """Return a field's type."""
        kind = super().typeof(key)
        is_short = isinstance(kind, types.NestedArray) and kind.nitems == kind.shape[0] <= _LONGEST
        return ShortArray(kind.dtype, kind.nitems) if is_short else kind


register_model(_Record)(models.RecordModel)


class _Records(types.Array):
    def copy(self, *given: Any, **named: Any) -> Any:
        """Return the type of a slice."""
        kind = super().copy(*given, **named)
        return _Records(kind.dtype, kind.ndim, kind.layout)


register_model(_Records)(models.ArrayModel)


def array_type(dtype: np.dtype[Any], dimensions: int, is_contiguous: bool) -> Any:
    """Return the type of a kernel's array."""
    item, layout = numba.from_dtype(dtype), "C" if is_contiguous else "A"
    if not isinstance(item, types.Record):
        return types.Array(item, dimensions, layout)
    fields = [(name, field._asdict()) for name, field in item.fields.items()]
    return _Records(_Record(fields, item.size, item.aligned), dimensions, layout)


@lower_builtin(operator.getitem, _Records, types.Integer)
@lower_builtin(operator.getitem, _Records, types.BaseTuple)
def _get_record(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, index = signature.args
    if not isinstance(signature.return_type, types.Record):
        plain = signature.replace(args=(types.Array.copy(kind), index))
        return context.get_function(operator.getitem, plain)(builder, values)
    model = context.data_model_manager[kind]
    data, shape, strides = (model.get(builder, values[0], f) for f in ("data", "shape", "strides"))
    shape, strides = (cgutils.unpack_tuple(builder, row) for row in (shape, strides))
    indices = values[1:] if kind.ndim == 1 else cgutils.unpack_tuple(builder, values[1])
    return cgutils.get_item_pointer2(
        context,
        builder,
        data,
        shape,
        strides,
        kind.layout,
        indices,
        boundscheck=context.enable_boundscheck,
    )


def _is_indexed(array: Any, index: Any) -> bool:
    return isinstance(array, ShortArray) and index in (types.int64, types.uint64)


type_callable(len)(lambda _: lambda array: types.intp if isinstance(array, ShortArray) else None)
type_callable(operator.getitem)(
    lambda _: lambda array, index: array.number if _is_indexed(array, index) else None
)
type_callable(operator.setitem)(
    lambda _: lambda array, index, value: types.none if _is_indexed(array, index) else None
)


@lower_builtin(len, ShortArray)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return ir.IntType(64)(signature.args[0].length)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Return where an item lies. NUMBA_BOUNDSCHECK=1 has its index checked, as any other is."""
    if context.enable_boundscheck:
        length = _length(context, builder, signature, values)
        cgutils.do_boundscheck(context, builder, values[1], length)
    return builder.gep(values[0], values[1:2], inbounds=True)


@lower_builtin(operator.getitem, ShortArray, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values))


@lower_builtin(operator.setitem, ShortArray, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    value = context.cast(builder, values[2], signature.args[2], signature.args[0].number)
    builder.store(value, _address(context, builder, signature, values))
    return context.get_dummy_value()
