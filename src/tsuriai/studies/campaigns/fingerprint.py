"""A fingerprint of the code that computes, so that results of two programs are never mixed."""

import hashlib
from functools import cache
from pathlib import Path

import tsuriai_kernels

from ...version import __version__

_PACKAGE = Path(__file__).parents[2]
# These folders only show results, so a change in them lets a campaign go on.
_SHOWING = {"cli", "output"}


def source_digest(*folders: Path) -> str:
    """Return a digest of the Python files that compute, the same on every operating system."""
    digest = hashlib.sha256()
    for folder in folders:
        for parts in sorted(path.relative_to(folder).parts for path in folder.rglob("*.py")):
            if parts[0] not in _SHOWING and not parts[-1].startswith("."):
                digest.update("/".join(parts).encode())
                digest.update(folder.joinpath(*parts).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


@cache
def program() -> str:
    """Return the release and the digest of its code, such as "0.2.0 (code 1f0c3a9e52b7)"."""
    digest = source_digest(_PACKAGE, Path(tsuriai_kernels.__file__).parent)
    return f"{__version__} (code {digest[:12]})"
