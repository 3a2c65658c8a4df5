"""A vector of floats, one analysis in each lane, that compiles to SIMD instructions.

Vectors are explicit because an automatic vectoriser gives up silently, and a kernel then runs
several times slower. Each operation is defined in NumPy, which is what runs with the compiler
off, and `lowering/vectors.py` says it in LLVM. A vector is as wide as the field that it was loaded
from. It takes + − * /, and a float among its operands counts as that float in every lane.
"""

from typing import Any

import numpy as np

from .settings import FEATURES
from .structs import NARROW, WIDE, Floats, LaneInts

Vector = Any

NATIVE = WIDE if "+avx512f" in FEATURES else NARROW  # the lanes of one register


def load(field: Floats) -> Vector:
    """Return the lanes of a field."""
    return field.copy()


def forget_loads() -> None:
    """Have fields read again after this point, on a processor with only 16 vector registers.

    The compiler would otherwise load them ahead of a loop, and spill the loop's state for them.
    """


def store(field: Floats, value: Vector) -> None:
    """Set the lanes of a field."""
    field[:] = value


def raise_peak(field: Floats, value: Vector) -> None:
    """Raise the lanes of a field to `value`, where that is larger.

    A NaN is passed over, which spares an instruction. It still shows in the run's energies.
    """
    field[:] = larger(value, field)


def lower_trough(field: Floats, value: Vector) -> None:
    """Lower the lanes of a field to `value`, where that is smaller."""
    field[:] = smaller(value, field)


def spread(value: float | Floats, like: Floats | LaneInts) -> Vector:
    """Return a float, or the first of a row of them, as a vector as wide as the field `like`."""
    return np.resize(value, len(like))


def larger(a: Vector, b: Vector) -> Vector:
    """Return a where a > b, and b elsewhere."""
    return np.where(a > b, a, b)


def smaller(a: Vector, b: Vector) -> Vector:
    """Return a where a < b, and b elsewhere."""
    return np.where(a < b, a, b)


def magnitude(a: Vector) -> Vector:
    """Return |a|."""
    return np.abs(a)


def rounded(a: Vector) -> Vector:
    """Return a, which if it is a product is not fused with the sum that it enters."""
    return a


def where_above(a: Vector, b: Vector, then: Vector, otherwise: Vector) -> Vector:
    """Return `then` where a > b, and `otherwise` elsewhere."""
    return np.where(a > b, then, otherwise)


def where_lanes(mask: int, then: Vector, otherwise: Vector) -> Vector:
    """Return `then` in the lanes of a mask, and `otherwise` elsewhere."""
    return np.where(mask >> np.arange(len(then)) & 1, then, otherwise)


def above(a: Vector, b: Vector) -> int:
    """Return a mask with bit i set if a > b in lane i."""
    return int(np.packbits(a > b, bitorder="little")[0])


def any_negative(a: Vector, b: Vector, c: Vector) -> int:
    """Return a mask of the lanes in which a, b or c has its sign bit set, as −0 has."""
    return int(np.packbits(np.signbit([a, b, c]).any(axis=0), bitorder="little")[0])


def lowest_lane(mask: int) -> int:
    """Return the lane of the lowest bit that is set."""
    return int(mask & -mask).bit_length() - 1
