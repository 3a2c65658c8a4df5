"""How kernels are compiled."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from .caching import keep_on_disk

F = TypeVar("F", bound=Callable[..., Any])

# Kernels never allocate, so they run without Numba's reference counting, whose atomic
# operations would cost more than a whole time step.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

_PACKAGE = "tsuriai_kernels"


def inner(function: F) -> F:
    """Compile a function that only other kernels call."""
    # Unless it is refused, `forceinline` is inherited from the first caller.
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=False, **_OPTIONS)(function))


def inlined(function: F, checks_bounds: bool = False) -> F:
    """Compile a small function into each kernel that calls it."""
    options = _OPTIONS | {"boundscheck": checks_bounds or None}
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **options)(function))


def _with_attributes(argument: Any) -> Any:
    """Give a record array's fields the attribute access that they have in compiled code."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_with_attributes, argument))
    is_records = isinstance(argument, np.ndarray) and argument.dtype.names
    return argument.view(np.recarray) if is_records else argument


def entry(function: F, raises: bool = False) -> F:
    """Compile a function that Python calls: cached on disk, and free of the interpreter lock.

    One that `raises` may put numbers of its own into an exception, for which it must allocate.
    """
    if numba.config.DISABLE_JIT:
        return cast(F, lambda *arguments: function(*map(_with_attributes, arguments)))
    kernel = numba.njit(nogil=True, **_OPTIONS | {"_nrt": raises})(function)
    keep_on_disk(kernel)
    return cast(F, kernel)


class _Announcer(event.Listener):
    """Logs the first compilation, which a cache hit never starts."""

    announced = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if not self.announced and module.startswith(_PACKAGE):
            self.announced = True
            logging.getLogger(_PACKAGE).info(
                "compiling the kernels for this machine; later runs reuse them"
            )

    def on_end(self, ended: Any) -> None:
        """Say nothing: the result follows."""


event.register("numba:compile", _Announcer())
