"""The machine code of a whole kernel, behind the C function of `simd/calling.py`; and of a rule."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.compiler_lock import global_compiler_lock

from ..simd.caching import MachineCode
from ..simd.calling import DONE, RAISED, STOPPED, Kind
from ..simd.compiler import Part
from . import vectors  # noqa: F401  (importing it teaches Numba)
from .jumps import STOP_CODE
from .parts import CAN_SKIP, OPTIONS, dispatcher_of, remembering_signatures
from .records import array_type

_ENDING, _INT, _ADDRESS = ir.IntType(32), ir.IntType(64), ir.IntType(8).as_pointer()
_NUMBERS = {bool: types.boolean, int: types.int64, float: types.float64, None: types.none}

_libraries: list[Any] = []  # which keeps their code in memory


def _type_of(kind: Kind) -> Any:
    if not isinstance(kind, tuple):
        return _NUMBERS[kind]
    if isinstance(kind[0], np.dtype):
        return array_type(*kind)
    return types.BaseTuple.from_types([*map(_type_of, kind[1:])], kind[0])


def _c_types(kinds: Sequence[Any]) -> Iterator[Any]:
    for kind in kinds:
        if isinstance(kind, types.BaseTuple):
            yield from _c_types(kind.types)
        elif isinstance(kind, types.Array):
            yield _ADDRESS.as_pointer()
        elif kind != types.none:
            yield ir.DoubleType() if kind == types.float64 else _INT


def _array(context: Any, builder: Any, kind: Any, given: Any) -> Any:
    """Return Numba's view of a NumPy array, whose fields lie as NumPy's C interface says."""

    def item(row: Any, index: int) -> Any:
        return builder.load(builder.gep(row, [_INT(index)]))

    first = object.__basicsize__ // 8
    data, _, shape, strides = (item(given, first + field) for field in range(4))
    shape, strides = (builder.bitcast(row, _INT.as_pointer()) for row in (shape, strides))
    array = context.make_array(kind)(context, builder)
    context.populate_array(
        array,
        data=builder.bitcast(data, array.data.type),
        shape=[item(shape, axis) for axis in range(kind.ndim)],
        strides=[item(strides, axis) for axis in range(kind.ndim)],
        itemsize=context.get_abi_sizeof(context.get_data_type(kind.dtype)),
        meminfo=None,
    )
    return array._getvalue()


def _value(context: Any, builder: Any, kind: Any, given: Iterator[Any]) -> Any:
    """Return an argument, made of as many of the C function's as it takes."""
    if isinstance(kind, types.BaseTuple):
        items = [_value(context, builder, each, given) for each in kind.types]
        return context.make_tuple(builder, kind, items)
    if isinstance(kind, types.Array):
        return _array(context, builder, kind, next(given))
    if kind == types.none:
        return context.get_dummy_value()
    return builder.trunc(next(given), ir.IntType(1)) if kind == types.boolean else next(given)


def _c_function(context: Any, kernel: Any, symbol: str) -> Any:
    """Return a module with a C function that calls the kernel so described."""
    module = context.create_module("entry")
    kind = ir.FunctionType(_ENDING, [_ADDRESS.as_pointer(), *_c_types(kernel.argtypes)])
    place, *given = (function := ir.Function(module, kind, symbol)).args
    builder, remaining = ir.IRBuilder(function.append_basic_block()), iter(given)
    values = [_value(context, builder, each, remaining) for each in kernel.argtypes]
    callee = context.declare_function(module, kernel)
    status, _ = context.call_conv.call_function(
        builder, callee, kernel.restype, kernel.argtypes, values, attrs=["noinline"]
    )
    with builder.if_then(status.is_ok):
        builder.ret(_ENDING(DONE))
    builder.store(builder.bitcast(status.excinfoptr, _ADDRESS), place)
    is_stopped = builder.icmp_signed("==", status.code, _ENDING(STOP_CODE))
    builder.ret(builder.select(is_stopped, _ENDING(STOPPED), _ENDING(RAISED)))
    return module


def _optimise_plainly(library: Any) -> None:
    """Have a kernel optimised once, and no loop of it unrolled or vectorised.

    Its vectors are explicit, and its other loops take a turn or two. Working on those only makes it
    larger, and slower to compile and to run.
    """

    def optimise() -> None:
        tuning = llvm.create_pipeline_tuning_options(speed_level=min(numba.config.OPT, 2))
        tuning.loop_unrolling = tuning.loop_interleaving = False
        tuning.loop_vectorization = tuning.slp_vectorization = False
        builder = llvm.create_pass_builder(library.codegen._tm, tuning)
        builder.getModulePassManager().run(library._final_module, builder)

    if CAN_SKIP and hasattr(library, "_final_module"):
        library._optimize_final_module = optimise


def _machine_code(library: Any, symbol: str) -> MachineCode:
    _libraries.append(library)
    address, image = library.get_pointer_to_function(symbol), b""
    with suppress(AttributeError):
        if not library.has_dynamic_globals:  # addresses in this process
            image = library._get_compiled_object()
    return MachineCode(symbol, image, address)


@global_compiler_lock
@remembering_signatures()
def compile_entry(
    function: Callable[..., None], kinds: tuple[Kind, ...], *, in_lanes: bool
) -> MachineCode:
    """Return the machine code of a kernel, for arguments of these kinds."""
    dispatcher, signature = dispatcher_of(Part(function, "inner")), tuple(map(_type_of, kinds))
    dispatcher.compile(signature)
    kernel, symbol = dispatcher.overloads[signature], f"tsuriai_{os.urandom(8).hex()}"
    library = kernel.target_context.codegen().create_library("kernel")
    library.enable_object_caching()
    if in_lanes:
        _optimise_plainly(library)
    library.add_ir_module(_c_function(kernel.target_context, kernel.fndesc, symbol))
    library.add_linking_library(kernel.library)
    return _machine_code(library, symbol)


@global_compiler_lock
def compile_turner(function: Callable[..., None], record: np.dtype[Any]) -> MachineCode:
    """Return the machine code of a rule, for `call_rule`, with a spring as that record."""
    dispatcher = numba.njit(**OPTIONS)(function)
    signature = numba.from_dtype(record), types.float64, types.float64
    dispatcher.compile(signature)
    turner = dispatcher.overloads[signature]
    return _machine_code(turner.library, turner.fndesc.llvm_func_name)
