"""Keeping compiled kernels on disk.

Numba's own cache falls short in two ways. It is renewed only when a function's own file changes,
and it passes over a folder that it cannot write to, even one that holds the kernel ready.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import config
from numba.core import caching
from numba.core.runtime import rtsys

_ROOT = Path(__file__).parents[1]


@cache
def _source_digest(folder: Path) -> str:
    """Return a digest of the kernels in a folder, and of the shared ones that they may call."""
    shared = [_ROOT / "layout.py", *_ROOT.glob("simd/*.py"), *_ROOT.glob("elements/**/*.py")]
    sources = sorted({*shared, *folder.glob("*.py")})
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def _cache_in(place: Any, function: Callable[..., Any]) -> Any:
    """Return Numba's cache in one of its places, whether or not that can be written."""

    class Untested(place):
        @classmethod
        def from_function(cls, function: Callable[..., Any], file: str) -> Any:
            return cls(function, file)

    class Implementation(caching.CompileResultCacheImpl):
        _locator_classes = (Untested,)

    class Cache(caching.FunctionCache):
        _impl_class = Implementation

    return Cache(function)


class KernelCache(caching.NullCache):
    """Loads a kernel from the first place that has it, and saves it in the first that takes it.

    The places are NUMBA_CACHE_DIR, the package's folder and the user's cache folder. If the first
    is set and can be written, it is the only one.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        file = function.__code__.co_filename
        # A cache is filed under its function's name, so a digest there renews it.
        function.__qualname__ += "_" + _source_digest(Path(file).parent)
        places = [caching.UserProvidedCacheLocator] if config.CACHE_DIR else []
        if not caching.UserProvidedCacheLocator.from_function(function, file):
            places += [caching.InTreeCacheLocator, caching.UserWideCacheLocator]
        self._caches = [_cache_in(place, function) for place in places]

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled kernel, or None. A file that cannot be read counts as none."""
        # Numba's `load_overload` would first import all that a compilation needs, SciPy too, which
        # takes half a second. Finished code needs only the runtime.
        rtsys.initialize(context)
        for each in self._caches:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                if (found := each._load_overload(signature, context)) is not None:
                    return found
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Save the compiled kernel, if any place will take it."""
        for each in self._caches:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                each.save_overload(signature, compiled)
                return
