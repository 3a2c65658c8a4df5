"""Telling records that were given twice, such as an archive's beside its unpacked files."""

import numpy as np

from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray

_BITS = 36  # that must agree: scaling a copy to the same level leaves it different in the last few


def first_of_each(ve: FloatArray) -> BoolArray:
    """Return whether each record is the first to give its VE, which has a row a record.

    Whatever their names and scales were, only equal motions put in the very same energy.
    """
    fraction, exponent = np.frexp(np.reshape(ve, (len(ve), -1)))
    rounded = np.ldexp(np.round(fraction * 2.0**_BITS), exponent)
    firsts: dict[bytes, int] = {}  # NumPy's `unique` takes seconds over long rows
    return np.array([firsts.setdefault(row.tobytes(), k) == k for k, row in enumerate(rounded)])


def repeats_note(repeats: int, records: int) -> Phrase:
    """Say that so many of the records are copies."""
    return Phrase(
        "Equal records count once: that leaves {distinct:,} of the {records:,} that were given.",
        distinct=records - repeats,
        records=records,
    )


def warn_of_repeats(first: BoolArray) -> None:
    """Warn if some records are not the first of their kind."""
    if not first.all():
        warn(repeats_note(int((~first).sum()), len(first)))
