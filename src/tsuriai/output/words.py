"""English and Japanese."""

import tomllib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from ..base.errors import unknown

LANGUAGES = ("en", "ja")


@cache
def _japanese() -> dict[str, str]:
    """Return every phrase of the folder `japanese`, which has a file a topic, by its English."""
    phrases: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name("japanese").glob("*.toml")):
        phrases |= tomllib.loads(path.read_text(encoding="utf-8"))
    return phrases


def check_language(lang: str) -> None:
    """Refuse a language that has no phrases."""
    if lang not in LANGUAGES:
        raise unknown("language", lang, LANGUAGES)


def say(text: str, lang: str) -> str:
    """Return one of the program's own phrases in `lang`. A unit in brackets is kept."""
    check_language(lang)
    words, bracket, unit = text.partition(" [")
    return (_japanese().get(words, words) if lang == "ja" else words) + bracket + unit


def translator(lang: str) -> Callable[[str], str]:
    """Return `say` for one language, as `Phrase.worded` takes it."""
    return partial(say, lang=lang)
