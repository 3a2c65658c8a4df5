"""The language in which messages are shown: English or Japanese."""

import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from ..base.errors import unknown
from ..base.phrases import translation


def _declared() -> dict[str, str]:
    """Return the Japanese that rules and laws give for their names and keys."""
    from ..structure.laws import LAWS
    from ..structure.rules import RULES

    names: dict[str, str | None] = {law.label: law.japanese for law in LAWS.values()}
    for rule in reversed(RULES.values()):  # so that the built-in ones prevail
        names |= {key.replace("_", " "): each.japanese for key, each in rule.parameters.items()}
        names[rule.name] = rule.japanese
    return {english: text for english, text in names.items() if text}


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
    return (japanese() if words in japanese() else _declared()).get(words, words) + unit


LANGUAGES: dict[str, Callable[[str], str]] = {"en": str, "ja": _in_japanese}


@contextmanager
def language(lang: str) -> Iterator[None]:
    """Show every Phrase in `lang`. A command, `report` and each public plot enter this once."""
    if lang not in LANGUAGES:
        raise unknown("language", lang, LANGUAGES)
    token = translation.set(LANGUAGES[lang])
    try:
        yield
    finally:
        translation.reset(token)
