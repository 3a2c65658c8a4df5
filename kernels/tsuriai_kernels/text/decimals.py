"""Decimal numbers in text, parsed to the same bits as Python's `float` gives.

A number m·10^e whose digits m fit in 53 bits, with |e| ≤ 22, is one product or quotient of two
exact floats, and so is rounded correctly (Clinger, 1990). Any other number is left to the caller.
"""

import numpy as np
from numpy.typing import NDArray

from ..simd.compiler import entry, inlined

Bytes = NDArray[np.uint8]
Places = NDArray[np.int64]

_POWERS_OF_TEN = np.array([float(10**exponent) for exponent in range(23)])
_MOST_DIGITS = 18  # that cannot overflow 64 bits
_LARGEST_EXACT = 2**53
_SPACE, _LINE_FEED, _RETURN, _TAB = b" \n\r\t"
_PLUS, _MINUS, _POINT, _ZERO, _CAPITAL_E, _SMALL_E = b"+-.0Ee"


@inlined
def _byte(text: Bytes, place: int) -> int:
    return np.int64(text[np.uint64(place)])  # type: ignore[return-value]


@inlined
def _is_space(byte: int) -> bool:
    return (byte == _SPACE) | (byte == _LINE_FEED) | (byte == _RETURN) | (byte == _TAB)


@inlined
def _digits(text: Bytes, place: int, number: int) -> tuple[int, int]:
    """Append the digits at `place` to `number`. Return it, and the place after them."""
    digit = _byte(text, place) - _ZERO
    while (digit >= 0) & (digit <= 9):
        number = 10 * number + digit
        place += 1
        digit = _byte(text, place) - _ZERO
    return number, place


@inlined
def _sign(text: Bytes, place: int) -> tuple[int, int]:
    """Return 1 or -1, and the place after any sign."""
    is_minus, is_plus = _byte(text, place) == _MINUS, _byte(text, place) == _PLUS
    return 1 - 2 * is_minus, place + is_minus + is_plus


@inlined
def _number(text: Bytes, place: int) -> tuple[float, int]:
    """Return the number at `place`, or NaN if unsure, and the place after it, or -1 if none."""
    sign, start = _sign(text, place)
    mantissa, place = _digits(text, start, 0)
    digits, decimals, exponent = place - start, 0, 0
    if _byte(text, place) == _POINT:
        start = place + 1
        mantissa, place = _digits(text, start, mantissa)
        decimals = place - start
    is_exact = digits + decimals <= _MOST_DIGITS and mantissa <= _LARGEST_EXACT
    mark = _byte(text, place)
    if mark == _CAPITAL_E or mark == _SMALL_E:  # noqa: SIM109
        exponent_sign, start = _sign(text, place + 1)
        exponent, place = _digits(text, start, 0)
        if not 0 < place - start < 5:
            return np.nan, -1
        exponent *= exponent_sign
    if digits + decimals == 0 or not _is_space(_byte(text, place)):
        return np.nan, -1
    exponent -= decimals
    if not is_exact or abs(exponent) >= len(_POWERS_OF_TEN):
        return np.nan, place
    if exponent < 0:
        return sign * (mantissa / _POWERS_OF_TEN[-exponent]), place
    return sign * (mantissa * _POWERS_OF_TEN[exponent]), place


@entry
def parse_decimals(
    text: Bytes, start: int, values: NDArray[np.float64], unsure: Places, counts: Places
) -> None:
    """Parse the numbers between spaces in `text`, which must end in a space or a line end.

    `values` needs room for one in every two bytes. A number that cannot be rounded here becomes
    NaN, and its place goes into `unsure`. `counts` takes how many each array holds, or -1 for both
    if the text holds anything else or `unsure` is full.
    """
    place, count, unsure_count = start, 0, 0
    while place < len(text):
        if _is_space(_byte(text, place)):
            place += 1
            continue
        value, end = _number(text, place)
        if end < 0 or (np.isnan(value) and unsure_count == len(unsure)):
            count = unsure_count = -1
            break
        if np.isnan(value):
            unsure[unsure_count] = place
            unsure_count += 1
        values[count] = value
        count += 1
        place = end
    counts[0], counts[1] = count, unsure_count
