"""Numba's settings, as far as finished code needs them, without the wait for importing Numba."""

import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import llvmlite
import llvmlite.binding as llvm
import numpy as np

_OF_THE_CODE = "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "BOUNDSCHECK"


def setting(name: str) -> str:
    """Return Numba's setting of that name as text, or "" if it has none."""
    if "numba" in sys.modules or Path(".numba_config.yaml").exists():
        import numba

        return str(getattr(numba.config, name) or "")
    return os.environ.get(f"NUMBA_{name}", "")


def _host_features() -> str:
    with suppress(RuntimeError):  # LLVM cannot tell on some processors
        return str(llvm.get_host_cpu_features().flatten())
    return ""


def toolchain() -> tuple[object, ...]:
    """Return all that machine code depends on beside its source."""
    numba = find_spec("numba")
    versions = Path(numba.origin).parent.glob("*version*.py") if numba and numba.origin else ()
    return (
        (sys.version, np.__version__, llvmlite.__version__),
        [path.read_bytes() for path in sorted(versions)],
        (llvm.get_process_triple(), llvm.get_host_cpu_name(), _host_features()),
        [os.environ.get(f"NUMBA_{name}") for name in _OF_THE_CODE],
    )


INTERPRETED = setting("DISABLE_JIT") not in ("", "0")
FEATURES = os.environ.get("NUMBA_CPU_FEATURES", _host_features())
