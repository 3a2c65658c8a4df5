"""File names as text that can be printed, drawn and stored."""

import re

_SURROGATE = re.compile("[\ud800-\udfff]")


def printable(name: str) -> str:
    """Return a name without the stand-ins that Python puts for bytes it could not decode.

    Such a name is most often Shift-JIS, from an archive made on Windows.
    """
    if not _SURROGATE.search(name):
        return name
    try:
        return name.encode(errors="surrogateescape").decode("cp932")
    except UnicodeError:
        return _SURROGATE.sub("?", name)
