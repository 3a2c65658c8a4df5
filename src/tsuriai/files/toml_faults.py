"""Saying what is really wrong with a TOML file."""

import re
import tomllib
import unicodedata

from ..base.errors import InputError

_BACKSLASH = (
    "Between double quotes a backslash starts an escape, such as \\t for a tab; write the path "
    "with forward slashes, or between single quotes."
)
_ESCAPES = {"\b": "\\b", "\t": "\\t", "\n": "\\n", "\f": "\\f", "\r": "\\r"}


def _advice(line: str) -> str:
    """Return the likely cause of a syntax error in this line, and its fix."""
    bare = re.sub(r"\"[^\"]*\"|'[^']*'", '""', line).partition("#")[0]
    if re.search("[“”‘’「」＂＇]", bare):
        return 'Its quotation marks are curly or full-width; type straight ones (").'
    if re.search(r'"[^"]*\\(?![\\"])', line.replace("\\\\", "")) or re.search(r'\\"\s*$', line):
        return _BACKSLASH
    if "\\" in bare:
        return "A path needs quotes; write it between single quotes, which keep its backslashes."
    for character in bare:
        narrow = {"−": "-", "ー": "-", "。": ".", "、": ","}.get(character)
        narrow = narrow or unicodedata.normalize("NFKC", character)
        in_a_word = re.search(rf"[^\0-\x7f\W\d]{re.escape(character)}", bare)
        if narrow != character and narrow.isascii() and not in_a_word:
            return f"{character!r} is a full-width (全角) character; type {narrow!r} in half-width."
    if re.search(r"=\s*[-+]?\d+,\d", bare):
        return "A number needs a decimal point, and no thousands mark."
    if re.search(r"=\s*[-+]?(\.\d|\d+\.(?!\d))", bare):
        return "A number needs a digit on each side of its decimal point, as in 0.5 and 3.0."
    if re.search(r"=\s*(True|False|TRUE|FALSE)\b", bare):
        return "Write true and false in small letters."
    if re.search(r"=\s*(?!true|false)([^\W\d]|[-+.\d]+\s*(?![eE][-+\d])[/%a-zA-Z])", bare):
        return 'Text, a fraction and a value with a unit need quotes, as in "3.5 m".'
    return "Each line is a [table] or key = value, and gives its key once."


def syntax_error(text: str, error: tomllib.TOMLDecodeError) -> InputError:
    """Return the error for text that is not TOML."""
    place = re.search(r"line (\d+)", str(error))
    lines = text.rstrip("\n").split("\n")
    line = lines[min(int(place[1]), len(lines)) - 1 if place else -1].strip()
    return InputError(
        f"this is not valid TOML: {error}. {_advice(line[:2000])} The line is: {line[:120]}"
    )


def refuse_escaped_paths(content: object, key: str = "") -> None:
    r"""Refuse a path such as "data\two.csv", which is valid TOML with a tab in it."""
    if isinstance(content, dict):
        for inner_key, item in content.items():
            refuse_escaped_paths(item, inner_key)
    elif isinstance(content, list):
        for item in content:
            refuse_escaped_paths(item, key)
    elif isinstance(content, str) and key != "name" and _ESCAPES.keys() & set(content.strip(" ")):
        typed = content.translate(str.maketrans(_ESCAPES))
        raise InputError(f'{key} = "{typed}" does not mean what it shows. {_BACKSLASH}')
