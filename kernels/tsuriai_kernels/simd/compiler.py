"""How kernels are compiled."""

import gc
import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from .caching import keep_on_disk
from .parts import LaneCompiler, PartCompiler, once_for_all_constants

F = TypeVar("F", bound=Callable[..., Any])

# Kernels never allocate, so they run without Numba's reference counting, whose atomic
# operations would cost more than a whole time step.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

_PACKAGE = "tsuriai_kernels"
_OF_RULES = ".rule_turner", ".branches"  # a rule takes a second, and needs no announcing


def _part(function: F, **options: object) -> F:
    compiled = numba.njit(no_cpython_wrapper=True, **_OPTIONS, **options)(function)
    return cast(F, once_for_all_constants(compiled))


def inner(function: F) -> F:
    """Compile a function that only other kernels call."""
    # Unless it is refused, `forceinline` is inherited from the first caller.
    return _part(function, forceinline=False, pipeline_class=PartCompiler)


def inlined(function: F) -> F:
    """Compile a small function into each kernel that calls it."""
    return _part(function, forceinline=True, pipeline_class=PartCompiler)


def guarded_part(function: F) -> F:
    """Compile a user's function into its caller. It may print, and its indices are checked."""
    return _part(function, forceinline=True, boundscheck=True)


def _with_attributes(argument: Any) -> Any:
    """Give a record array's fields the attribute access that they have in compiled code."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_with_attributes, argument))
    is_records = isinstance(argument, np.ndarray) and argument.dtype.names
    return argument.view(np.recarray) if is_records else argument


def entry(function: F, **options: object) -> F:
    """Compile a function that Python calls: cached on disk, and free of the interpreter lock."""
    if numba.config.DISABLE_JIT:
        return cast(F, lambda *arguments: function(*map(_with_attributes, arguments)))
    kernel = numba.njit(nogil=True, **_OPTIONS | options)(function)
    keep_on_disk(kernel)
    return cast(F, kernel)


def entry_in_lanes(function: F) -> F:
    """Compile an `entry` that has no loop for the compiler to vectorise."""
    return entry(function, pipeline_class=LaneCompiler)


class _Watcher(event.Listener):
    """Logs the first compilation, which a cache hit never starts, and spares each the collector.

    Compiling makes millions of objects, and looking through them for garbage takes a tenth of it.
    """

    announced = False
    paused_for: Any = None  # the kernel that is being compiled, while the collector rests

    def on_start(self, started: Any) -> None:
        kernel = started.data["dispatcher"]
        if not (kernel.py_func.__module__ or "").startswith(_PACKAGE):
            return
        if gc.isenabled():
            self.paused_for = kernel
            gc.disable()
        if not (self.announced or kernel.py_func.__module__.endswith(_OF_RULES)):
            self.announced = True
            logging.getLogger(_PACKAGE).info(
                "compiling the kernels for this machine; later runs reuse them"
            )

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"] is self.paused_for:
            self.paused_for = None
            gc.enable()


event.register("numba:compile", _Watcher())
