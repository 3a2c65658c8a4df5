"""The language in which messages are shown: English or Japanese."""

import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from ..base.errors import unknown
from ..base.phrases import translation


@cache
def japanese() -> dict[str, str]:
    """Return every phrase of the folder `japanese`, which has a file a topic, by its English."""
    phrases: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name("japanese").glob("*.toml")):
        phrases |= tomllib.loads(path.read_text(encoding="utf-8"))
    return phrases


def split_unit(text: str) -> tuple[str, str]:
    """Return a heading's words, and the unit that ends it, such as " [mm]"."""
    words, bracket, unit = text.rpartition(" [")
    return (words, bracket + unit) if bracket and unit.endswith("]") else (text, "")


def _in_japanese(text: str) -> str:
    words, unit = split_unit(text)
    return japanese().get(words, words) + unit


_LANGUAGES: dict[str, Callable[[str], str]] = {"en": str, "ja": _in_japanese}


@contextmanager
def language(lang: str) -> Iterator[None]:
    """Show every Phrase in `lang`. A command, `report` and each public plot enter this once."""
    if lang not in _LANGUAGES:
        raise unknown("language", lang, _LANGUAGES)
    token = translation.set(_LANGUAGES[lang])
    try:
        yield
    finally:
        translation.reset(token)
