"""The warnings that a command has given, and how a report words what was said to its user."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..base.phrases import Phrase, translation

_given: ContextVar[list[Phrase | str] | None] = ContextVar("given", default=None)
_COMMAND_LINE = re.compile(r"(?<![\w-])--[a-z{]|assumed:\d|tsuriai [a-z]{3}", re.ASCII)


@contextmanager
def gathered_warnings() -> Iterator[list[Phrase | str]]:
    """Yield the list in which a command notes its warnings, for its report and its HDF5 file."""
    given: list[Phrase | str] = []
    token = _given.set(given)
    try:
        yield given
    finally:
        _given.reset(token)


def without_flags(text: str) -> str:
    """Return a message without the sentences and clauses that tell how to type a command."""
    if not _COMMAND_LINE.search(text):
        return text
    sentences = []
    for sentence in re.split(r"(?<=\.) (?=[A-Z{-])|(?<=。)", text):
        clauses = sentence.split("; ")
        kept = "; ".join(clause for clause in clauses if not _COMMAND_LINE.search(clause))
        sentences += [kept + "." * bool(_COMMAND_LINE.search(clauses[-1]))] if kept else []
    return " ".join(sentences).replace("。 ", "。")


@contextmanager
def for_readers() -> Iterator[None]:
    """Word every Phrase for a report's reader, who has no command line before them."""
    translate = translation.get()
    token = translation.set(lambda text: without_flags(translate(text)))
    try:
        yield
    finally:
        translation.reset(token)


def warnings_for_readers() -> list[str] | None:
    """Return each warning so far, or None outside a command, where they are not gathered.

    One that is all about an option names it without the dashes.
    """
    if (given := _given.get()) is None:
        return None
    texts = []
    for warning in given:
        with for_readers():
            text = without_flags(warning) if isinstance(warning, str) else str(warning)
        texts.append(text or re.sub(r"(?a)(?<![\w-])--(?=[a-z])", "", str(warning)))
    return list(dict.fromkeys(texts))
