"""What users are told when their input is wrong or doubtful."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import takewhile
from types import FrameType

import numpy as np
from numpy.typing import NDArray

from .phrases import Phrase, for_the_caller

_SCREEN = 1500  # characters


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the fix."""

    def __init__(self, cause: str, *place: object) -> None:
        if len(cause) > _SCREEN:  # its start says what is wrong, and its end what to do
            cause = f"{cause[: _SCREEN // 2]} … {cause[-_SCREEN // 3 :]}"
        self.cause, self.place = cause, tuple(str(part) for part in place if part)
        super().__init__(f"{', '.join(self.place)}: {cause}" if self.place else cause)

    def __str__(self) -> str:
        return for_the_caller(super().__str__())


class OtherKindError(InputError):
    """A sound file of another kind than is wanted, such as spectra beside a record."""


class InputWarning(UserWarning):
    """Input that was used, but that deserves a second look."""

    def __str__(self) -> str:
        return for_the_caller(super().__str__())


def _callers(frame: FrameType | None) -> Iterator[str]:
    """Yield the module of each call in progress, from `frame` outward."""
    while frame:
        yield frame.f_globals.get("__name__", "")
        frame = frame.f_back


def warn(message: Phrase | str) -> None:
    """Issue an InputWarning, at the line of the user's program that led to it."""
    callers = _callers(sys._getframe(1))
    own_calls = takewhile(lambda module: module.startswith(("tsuriai.", "pydantic.")), callers)
    warnings.warn(InputWarning(message), stacklevel=2 + len(list(own_calls)))


@contextmanager
def at(*place: object) -> Iterator[None]:
    """Put `place` before the place of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        kind = OtherKindError if isinstance(error, OtherKindError) else InputError
        raise kind(error.cause, *place, *error.place) from None


def unknown(what: str, given: object, known: Iterable[str]) -> InputError:
    """Return the error for a name that is not among `known`, suggesting the nearest."""
    names = list(known)
    nearest = difflib.get_close_matches(str(given), names, n=1)
    hint = f"Did you mean {nearest[0]!r}? " if nearest else ""
    return InputError(f"unknown {what} {given!r}. {hint}The choices are: {', '.join(names)}.")


def _has_masked(value: object) -> bool:
    """Return whether a masked array hides any value. NumPy would take what lies under the mask."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], np.ndarray):
        return any(map(_has_masked, value))
    return isinstance(value, np.ndarray) and bool(np.any(getattr(value, "mask", False)))


def numbers(
    name: str,
    value: object,
    *,
    above: float | None = None,
    least: float | None = None,
    below: float | None = None,
) -> NDArray[np.float64]:
    """Return `value` as an array of finite floats within the bounds given."""
    if _has_masked(value):
        raise InputError(f"{name} has masked values; fill them in or leave them out.")
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number or an array of numbers.") from None
    if array.size == 0:
        raise InputError(f"{name} is empty; give at least one value.")
    demands = [(np.isfinite(array), "a finite number")]
    if above is not None:
        demands.append((array > above, f"above {above:g}"))
    if least is not None:
        demands.append((array >= least, f"at least {least:g}"))
    if below is not None:
        demands.append((array < below, f"below {below:g}"))
    for holds, demand in demands:
        if not holds.all():
            raise InputError(f"{name} must be {demand}, not {array[~holds].flat[0]:g}.")
    return array


def number(name: str, value: object, **bounds: float) -> float:
    """Return `value` as one finite float within the bounds of `numbers`."""
    array = numbers(name, value, **bounds)
    if array.ndim:
        raise InputError(f"{name} must be a single number.")
    return float(array)
