"""Calling a kernel's machine code as a C function.

That function takes a place for an address, and then each array and number, with tuples laid flat.
An array goes as the Python object itself. It returns DONE, or how it ended and an address.
"""

import ctypes
import gc
import logging
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .caching import MachineCode, address_of

DONE, RAISED, STOPPED = range(3)

# What a variant is compiled for. Of an array it is (dtype, dimensions, whether contiguous), of a
# tuple (its class, *their kinds), of a number its class, and of None itself.
Kind = Any

_TRUTHS, _INTEGERS = (bool, np.bool_), (int, np.integer)
_C_TYPES: dict[type, Any] = {bool: ctypes.c_int64, int: ctypes.c_int64, float: ctypes.c_double}


class _Raised(ctypes.Structure):
    """How Numba hands on an exception: as a pickle of its class, its arguments and its place."""

    _fields_ = ("pickle", ctypes.c_void_p), ("size", ctypes.c_int32)


def _raised(address: int) -> Exception:
    raised = _Raised.from_address(address)
    kind, arguments, _ = pickle.loads(ctypes.string_at(raised.pickle, raised.size))
    error: Exception = kind(*arguments)
    return error


# The exception that an ending's address stands for. Whoever uses `stop_at` adds that of STOPPED.
ERRORS: dict[int, Callable[[int], Exception]] = {RAISED: _raised}


def stop_at(record: Any) -> None:
    """In compiled code, end the whole kernel as STOPPED, with this record's address."""


def _kind(argument: Any, flat: list[Any]) -> Kind:
    """Return an argument's kind, and add to `flat` what C is given for it."""
    if isinstance(argument, np.ndarray):
        flat.append(argument)
        return argument.dtype, argument.ndim, argument.flags.c_contiguous
    if isinstance(argument, tuple):
        return type(argument), *[_kind(item, flat) for item in argument]
    if argument is None:
        return None
    is_whole = isinstance(argument, _INTEGERS)
    kind = bool if isinstance(argument, _TRUTHS) else int if is_whole else float
    flat.append(kind(argument))
    return kind


@contextmanager
def collector_at_rest() -> Iterator[None]:
    """Spare a compilation the search of its millions of objects for garbage: a tenth of it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Kernel:
    """A function with machine code for each kind of arguments that it is called with."""

    has_announced = False

    def __init__(self, function: Callable[..., None], in_lanes: bool) -> None:
        self._function, self._in_lanes = function, in_lanes
        self._variants: dict[tuple[Kind, ...], Callable[..., int]] = {}

    def __call__(self, *arguments: Any) -> None:
        """Run it, while other threads go on."""
        flat: list[Any] = []
        kinds = tuple([_kind(argument, flat) for argument in arguments])
        address = ctypes.c_void_p()
        if ending := (self._variants.get(kinds) or self._load(kinds, flat))(address, *flat):
            raise ERRORS[ending](address.value or 0)

    def _load(self, kinds: tuple[Kind, ...], flat: list[Any]) -> Callable[..., int]:
        c_types = [_C_TYPES.get(type(item), ctypes.py_object) for item in flat]
        prototype = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(ctypes.c_void_p), *c_types)
        variant = self._function.__qualname__, kinds
        address = address_of(self._function, variant, lambda: self._compile(kinds))
        return self._variants.setdefault(kinds, prototype(address))

    def _compile(self, kinds: tuple[Kind, ...]) -> MachineCode:
        if not Kernel.has_announced:
            Kernel.has_announced = True
            said = "compiling the kernels for this machine; later runs reuse them"
            logging.getLogger("tsuriai_kernels").info(said)
        with collector_at_rest():
            from ..lowering.entries import compile_entry

            return compile_entry(self._function, kinds, in_lanes=self._in_lanes)
