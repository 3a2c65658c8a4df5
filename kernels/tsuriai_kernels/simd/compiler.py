"""How kernels are compiled and cached."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

# Kernels never allocate, so they run without Numba's reference counting, whose atomic
# operations would cost more than a whole time step.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

_PACKAGE = "tsuriai_kernels"
_ROOT = Path(__file__).parents[1]


@cache
def _source_digest(folder: Path) -> str:
    """Return a digest of the kernels in a folder, and of the shared ones that they may call."""
    shared = [_ROOT / "layout.py", *_ROOT.glob("simd/*.py"), *_ROOT.glob("elements/**/*.py")]
    sources = sorted({*shared, *folder.glob("*.py")})
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def inner(function: F) -> F:
    """Compile a function that only other kernels call."""
    # Unless it is refused, `forceinline` is inherited from the first caller.
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=False, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """Compile a small function into each kernel that calls it."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def _with_attributes(argument: Any) -> Any:
    """Give a record array's fields the attribute access that they have in compiled code."""
    is_records = isinstance(argument, np.ndarray) and argument.dtype.names
    return argument.view(np.recarray) if is_records else argument


def entry(function: F) -> F:
    """Compile a function that Python calls: cached on disk, and free of the interpreter lock."""
    if numba.config.DISABLE_JIT:
        return cast(F, lambda *arguments: function(*map(_with_attributes, arguments)))
    # Numba renews a cache only when the function's own file changes, but it files the cache
    # under the function's name. A digest in the name renews it when a file that it calls does.
    function.__qualname__ += "_" + _source_digest(Path(function.__code__.co_filename).parent)
    try:
        return cast(F, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # neither the install nor the user's cache folder can be written
        return cast(F, numba.njit(nogil=True, **_OPTIONS)(function))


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
