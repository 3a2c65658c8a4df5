"""Keeping compiled kernels on disk.

Numba's own cache falls short in three ways. It is renewed only when a function's own file changes,
it passes over a folder that it cannot write to even if that holds the kernel ready, and it runs
whatever it finds in a damaged file. Here a kernel is one file, named for all that it was compiled
from, and led by its checksum. A file that is missing or damaged is compiled and written again.

Numba has no public way to do this, so this module and `parts` hold all its private names that we
use. If a release of Numba drops one, the kernels are compiled in each process, and still run.
"""

import hashlib
import os
import pickle
import re
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

_ROOT = Path(__file__).parents[1]
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_NUMBA_HAS_CHANGED = (ImportError, AttributeError, TypeError)


@cache
def _sources(part: str) -> bytes:
    """Return the text of one of this package's folders or modules."""
    paths = [*_ROOT.glob(f"{part}/**/*.py"), *_ROOT.glob(f"{part}.py")]
    return b"".join(path.read_bytes() for path in sorted(paths))


@cache
def _source_digest(part: str) -> str:
    """Return a digest of a folder of kernels, and of every other that its imports lead to."""
    used = [part]
    others = sorted({path.stem for path in _ROOT.iterdir()})
    for each in used:
        imports = b" ".join(re.findall(rb"^ *from [.\w]+ import .*", _sources(each), re.MULTILINE))
        named = set(re.findall(r"\w+", imports.decode()))
        used += [other for other in others if other in named and other not in used]
    return hashlib.sha256(b"".join(map(_sources, sorted(used)))).hexdigest()


def _folders() -> list[Path]:
    """Return the folders that may keep kernels, in the order in which they are tried."""
    chosen = [Path(numba.config.CACHE_DIR, "tsuriai")] if numba.config.CACHE_DIR else []
    with suppress(OSError):
        for folder in chosen:
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return chosen
    folders = [*chosen, _ROOT / "__pycache__"]
    with suppress(RuntimeError):  # a user without a home
        own = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        folders.append(Path(own or Path.home() / ".cache", "tsuriai"))
    return folders


def _read(path: Path) -> bytes | None:
    """Return what a file keeps, or None if it cannot be read or fails its checksum."""
    try:
        whole = path.read_bytes()
    except OSError:
        return None
    checksum, kept = whole[:_CHECKSUM_BYTES], whole[_CHECKSUM_BYTES:]
    return kept if hashlib.sha256(kept).digest() == checksum else None


def _written(path: Path, kept: bytes) -> bool:
    """Write a file whole or not at all, and return which."""
    draft = path.with_suffix(f".{uuid.uuid4().hex[:8]}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(kept).digest() + kept)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


def _file_name(function: Callable[..., Any], signature: Any, context: Any) -> str:
    """Return a name that changes with anything that would change the compiled code."""
    part = function.__module__.split(".")[1]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    origin = (
        _source_digest(part),
        function.__module__,
        function.__qualname__,
        [getattr(each, "__qualname__", each) for each in enclosed],  # a function's repr varies
        signature,
        context.codegen().magic_tuple(),  # the processor and its features
        (sys.version, numba.__version__, sys.modules["numpy"].__version__),
        (int(numba.config.OPT), numba.config.BOUNDSCHECK),
    )
    digest = hashlib.sha256(repr(origin).encode()).hexdigest()[:24]
    return f"{part}.{function.__name__}.{digest}.nbc"


def keep_on_disk(kernel: Any) -> None:
    """Have a kernel's code kept between processes.

    It is loaded from the first folder that has it, and saved in the first that takes it:
    NUMBA_CACHE_DIR, the package's own folder, or the user's cache folder.
    """
    try:
        from numba.core.caching import NullCache
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys
        from numba.core.serialize import dumps
    except ImportError:
        return

    class KernelCache(NullCache):
        def load_overload(self, signature: Any, context: Any) -> Any:
            with suppress(*_NUMBA_HAS_CHANGED):
                name = _file_name(kernel.py_func, tuple(signature), context)
                for folder in _folders():
                    if kept := _read(folder / name):
                        # Numba's own cache would first import all that a compilation needs, SciPy
                        # too, which takes half a second. Finished code needs only the runtime.
                        rtsys.initialize(context)
                        return CompileResult._rebuild(context, *pickle.loads(kept))
            return None

        def save_overload(self, signature: Any, compiled: Any) -> None:
            with suppress(*_NUMBA_HAS_CHANGED):
                if not compiled.library.has_dynamic_globals:  # addresses in this process
                    name = _file_name(kernel.py_func, tuple(signature), compiled.target_context)
                    kept = dumps(compiled._reduce())
                    any(_written(folder / name, kept) for folder in _folders())

    kernel._cache = KernelCache()
