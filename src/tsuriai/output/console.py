"""Printing on a stream that is not Unicode, such as redirected output on Japanese Windows."""

import codecs
import sys
import unicodedata

_HANDLER = "tsuriai-respell"
_RESPELLINGS = {
    "·": "*",
    "×": "x",
    "–": "-",
    "−": "-",
    "─": "-",
    "²": "^2",
    "³": "^3",
    "⁴": "^4",
    "½": "1/2",
    "⅔": "2/3",
    "√": "sqrt",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "±": "+/-",
    "°": "deg",
    "′": "'",
    "…": "...",
    "→": "->",
}


def _in_ascii(character: str) -> str:
    """Return a symbol's usual ASCII spelling, a Greek letter's name, or else an escape."""
    if character in _RESPELLINGS:
        return _RESPELLINGS[character]
    words = unicodedata.name(character, "").split()
    if words[:1] == ["GREEK"] and len(words) == 4:
        return words[-1].title() if character.isupper() else words[-1].lower()
    return character.encode("ascii", "backslashreplace").decode()


def _respell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _respell)


def respell_on_streams() -> None:
    """Make standard output and error respell what their encoding lacks, and so lose nothing.

    Their encoding is kept, since a shell that redirects them reads them in it.
    """
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=_HANDLER)


def printable(message: object) -> str:
    """Return text as standard output will show it, with nothing that could steer a terminal."""
    text = str(message)
    if text.isascii() and text.isprintable():
        return text
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return without_controls(text.encode(encoding, _HANDLER).decode(encoding))


def without_controls(text: str) -> str:
    """Return text whose control characters, but for its line ends, are spelt out as escapes."""
    return "".join(c if c.isprintable() or c in "\n\u3000" else ascii(c)[1:-1] for c in text)
