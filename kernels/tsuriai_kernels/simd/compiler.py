"""Saying how each function of a kernel is to be compiled. Nothing is, until a kernel is called."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar, cast

import numpy as np

from .calling import Kernel
from .settings import INTERPRETED

F = TypeVar("F", bound=Callable[..., Any])
Manner = Literal["inner", "inlined", "guarded"]


@dataclass(frozen=True, eq=False)
class Part:
    """A function that only compiled code calls."""

    py_func: Callable[..., Any]
    manner: Manner


def _part(function: F, manner: Manner) -> F:
    return function if INTERPRETED else cast(F, Part(function, manner))


def inner(function: F) -> F:
    """Compile a function that only other kernels call."""
    return _part(function, "inner")


def inlined(function: F) -> F:
    """Compile a small function into each kernel that calls it."""
    return _part(function, "inlined")


def guarded_part(function: F) -> F:
    """Compile a user's function into its caller. It may print, and its indices are checked."""
    return _part(function, "guarded")


def _with_attributes(argument: Any) -> Any:
    """Give a record array's fields the attribute access that they have in compiled code."""
    if isinstance(argument, tuple):
        return type(argument)(*map(_with_attributes, argument))
    is_records = isinstance(argument, np.ndarray) and argument.dtype.names
    return argument.view(np.recarray) if is_records else argument


def entry(function: F, *, in_lanes: bool = False) -> F:
    """Compile a function that Python calls: kept on disk, and free of the interpreter lock.

    It takes arrays, numbers, None and named tuples of those, and returns nothing.
    """
    if INTERPRETED:
        return cast(F, lambda *arguments: function(*map(_with_attributes, arguments)))
    return cast(F, Kernel(function, in_lanes))


def entry_in_lanes(function: F) -> F:
    """Compile an `entry` that has no loop for the compiler to vectorise."""
    return entry(function, in_lanes=True)
