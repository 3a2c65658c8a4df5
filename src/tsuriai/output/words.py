"""English and Japanese."""

import tomllib
from functools import cache
from pathlib import Path

from ..errors import unknown

LANGUAGES = ("en", "ja")


@cache
def _japanese() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("japanese.toml").read_text(encoding="utf-8"))


def check_language(lang: str) -> None:
    """Refuse a language that has no phrases."""
    if lang not in LANGUAGES:
        raise unknown("language", lang, LANGUAGES)


def say(text: str, lang: str) -> str:
    """Return one of the program's own phrases in `lang`. A unit in brackets is kept."""
    check_language(lang)
    words, bracket, unit = text.partition(" [")
    return (_japanese().get(words, words) if lang == "ja" else words) + bracket + unit
