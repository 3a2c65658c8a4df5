"""The one kind of message: English with its values, translated when it is turned into text."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar

# From English to the language being shown. Only `output.words.language` sets it.
translation: ContextVar[Callable[[str], str]] = ContextVar("translation", default=str)

_FLAG = re.compile(
    r"(?<![\w'/.-])--([a-z][a-z-]*[a-z])( [\d./]*\d\b| (?:gal|m?g|\w+/s2|takeda|bilinear)\b)?"
)
_RENAMED = {"model": "building"}
_SWITCHES = (
    "as_frame baseline correct force frames histories match overrule p_delta substitute wrapped"
)


def _as_argument(flag: re.Match[str]) -> str:
    name, value = _RENAMED.get(flag[1], flag[1].replace("-", "_")), (flag[2] or "").strip()
    if name in _SWITCHES.split():
        return f"{name}=True{flag[2] or ''}"
    return f'{name}="{value}"' if re.search("^[a-z]|/", value) else f"{name}={value}"


def for_the_caller(text: str) -> str:
    """Return a message with Python's arguments for its flags, unless a command is showing it."""
    is_shown = translation.get(None) is not None
    return text if is_shown else _FLAG.sub(_as_argument, text)


class Phrase:
    """An English template for `str.format`, and its values. A value may itself be a Phrase.

    `str` gives it in the language being shown, so a page, a plot or `print` takes it as it is.
    What is stored or written as JSON takes `english`.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values

    def _worded(self, translate: Callable[[str], str]) -> str:
        values = {
            key: item._worded(translate) if isinstance(item, Phrase) else item
            for key, item in self.values.items()
        }
        text = translate(self.template)
        return text.format(**values) if values else text

    @property
    def english(self) -> str:
        """The text in English, whatever language is being shown."""
        return self._worded(str)

    def __str__(self) -> str:
        return self._worded(translation.get())

    def __repr__(self) -> str:
        return f"Phrase({self.english!r})"


def joined(parts: Iterable[object], separator: str = " ") -> Phrase:
    """Return sentences, lines or the items of a list as one. Japanese has its own separators."""
    values = {f"_{index}": part for index, part in enumerate(parts)}
    template = "{_}".join(f"{{{key}}}" for key in values)
    return Phrase(template, _=Phrase(separator), **values)


def first_few(items: Sequence[object], most: int = 3) -> Phrase:
    """Return the first items of a list and how many more there are, so that it fits on a screen."""
    names = joined(items[:most], ", ")
    more = len(items) - most
    return Phrase("{names} and {more:,} more", names=names, more=more) if more > 0 else names


def verbatim(text: object) -> Phrase:
    """Return a user's own text for a place that takes a message, so that it stays as it is."""
    return Phrase("{text}", text=text)
