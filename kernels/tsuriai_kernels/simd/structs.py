"""Declaring the NumPy records that kernels work on, as classes with a line a field.

    class Floor(Struct):
        drift: Lanes  # δ
        stale: int

`Floor.array(9, width=4)` then makes nine such records. No `Floor` is ever instantiated: the class
gives the layout to NumPy and the names to the type checker. This is plain Python.
"""

import math
from functools import cache
from typing import Annotated, Any, Protocol, Self, TypeVar, get_args, get_type_hints, overload

import numpy as np
from numpy.typing import NDArray

NARROW, WIDE = 4, 8  # analyses that advance together, one in each lane of a vector
CACHE_LINE = 64  # bytes

Floats = NDArray[np.float64]
Structs = Any  # a NumPy record array, as Python sees it

# A field is a `float`, an `int`, or an array that is annotated with its NumPy type and its shape.
WIDTH = "width"  # in a shape, the number of lanes
Lanes = Annotated[Floats, "f8", WIDTH]
LaneInts = Annotated[NDArray[np.int64], "i8", WIDTH]
Place = Annotated[int, "u8"]  # in an array; unsigned, which spares the test for a negative index
Sides = Annotated[Floats, "f8", 2]  # the positive side, then the negative

_Item = TypeVar("_Item")


class Array(Protocol[_Item]):
    """A record array as a kernel sees it: the fields of an item are attributes."""

    def __len__(self) -> int: ...
    @overload
    def __getitem__(self, index: int | tuple[int, ...]) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __setitem__(self, index: int | tuple[int, ...], item: _Item) -> None: ...


def allocate(shape: int | tuple[int, ...], dtype: np.dtype[Any], zeroed: bool = True) -> Structs:
    """Return records that start on a cache line, so that no vector straddles two."""
    count = shape if isinstance(shape, int) else math.prod(shape)
    raw = (np.zeros if zeroed else np.empty)(count * dtype.itemsize + CACHE_LINE, np.uint8)
    return np.ndarray(shape, dtype, raw, -raw.ctypes.data % CACHE_LINE)


def _field_type(hint: object, width: int) -> np.dtype[Any]:
    if hint is float or hint is int:
        return np.dtype("f8" if hint is float else "i8")
    _, kind, *shape = get_args(hint)
    return np.dtype((kind, tuple(width if size == WIDTH else size for size in shape)))


class Struct:
    """The base of record declarations. Lanes come first, and a base's fields before its own."""

    @classmethod
    @cache
    def dtype(cls, width: int = 1) -> np.dtype[Any]:
        """Return the record type for `width` lanes, padded to a whole number of vectors."""
        declared = get_type_hints(cls, include_extras=True).items()
        hints = dict(sorted(declared, key=lambda field: WIDTH not in get_args(field[1])))
        formats = [_field_type(hint, width) for hint in hints.values()]
        vectors = math.ceil(sum(field.itemsize for field in formats) / (8 * width))
        return np.dtype({"names": list(hints), "formats": formats, "itemsize": 8 * width * vectors})

    @classmethod
    def array(cls, shape: int | tuple[int, ...], width: int = 1, *, zeroed: bool = True) -> Structs:
        """Return an array of these records."""
        return allocate(shape, cls.dtype(width), zeroed)
