"""Keeping machine code on disk, and linking it into a later process.

Numba's own cache falls short in four ways. It needs Numba, whose import takes as long as a small
job. It is renewed only when a function's own file changes, it passes over a folder that it cannot
write to even if that holds the kernel ready, and it runs whatever it finds in a damaged file.

Here a kernel is one object file, named for all that it was compiled from, and led by its checksum.
It needs only LLVM's linker. A file that is missing or damaged is compiled and written again.
"""

import hashlib
import os
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite.binding as llvm

from .settings import setting, toolchain

_ROOT = Path(__file__).parents[1]
_CHECKSUM_BYTES = hashlib.sha256().digest_size

_lock = threading.RLock()
_linked: list[object] = []  # which keeps the code in memory


class MachineCode(NamedTuple):
    """A function that has just been compiled."""

    symbol: str
    image: bytes  # the object file that defines it, or nothing if it holds only in this process
    address: int  # in this process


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
    chosen = [Path(setting("CACHE_DIR"), "tsuriai")] if setting("CACHE_DIR") else []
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
    draft = path.with_suffix(f".{os.urandom(4).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(kept).digest() + kept)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


@cache
def _linker() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    # On ARM, the older of LLVM's linkers may put code too far from its data.
    is_arm = llvm.get_process_triple().startswith(("arm64", "aarch64"))
    return llvm.create_lljit_compiler(use_jit_link=is_arm, suppress_errors=True)


def _link(kept: bytes) -> int:
    """Return the address of kept code, or 0 if it needs Numba's own library, as `print` does."""
    symbol, _, image = kept.partition(b"\0")
    try:
        wanted = llvm.JITLibraryBuilder().add_object_img(image).add_current_process()
        library = wanted.export_symbol(symbol.decode()).link(_linker(), os.urandom(8).hex())
    except RuntimeError:
        return 0
    _linked.append(library)
    return int(library[symbol.decode()])


def address_of(
    function: Callable[..., Any], variant: object, make: Callable[[], MachineCode]
) -> int:
    """Return the address of a function's machine code, which `make` compiles if none is kept.

    The repr of `variant` holds whatever else the code depends on, such as its arguments' types. It
    is loaded from the first folder that has it, and saved in the first that takes it:
    NUMBA_CACHE_DIR, the package's own folder, or the user's cache folder.
    """
    part = function.__module__.split(".")[1]
    with _lock:
        origin = _source_digest(part), function.__module__, variant, toolchain()
        digest = hashlib.sha256(repr(origin).encode()).hexdigest()[:24]
        name = f"{part}.{function.__name__}.{digest}.kernel"
        for folder in _folders():
            if (kept := _read(folder / name)) and (address := _link(kept)):
                return address
        code = make()
        kept = code.symbol.encode() + b"\0" + code.image
        if code.image and (address := _link(kept)):
            any(_written(folder / name, kept) for folder in _folders())
            return address
        return code.address
