"""The spectrum of two horizontal components, whichever way the sensor happened to face."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, warn
from ..base.phrases import Phrase
from .arguments import one_record
from .formats.channel import is_horizontal
from .record import Record, label, labels, record_of
from .spectra import Spectrum, spectra

_ANGLES = np.radians(np.arange(180))
_QUANTITIES = ("sd", "sv", "sa", "psv", "psa", "ve")
_AZIMUTHS = {"NS": 0, "EW": 90}


def _azimuth(component: str | None) -> int | None:
    name = re.match(r"(NS|EW)|\d{2,3}\b|0\b", (component or "").upper().replace("-", ""))
    return None if not name else _AZIMUTHS[name[1]] if name[1] else int(name[0])


def _check_pair(first: Record, second: Record) -> None:
    names = " and ".join(label(record.name, record.component) for record in (first, second))
    one, other = _azimuth(first.component), _azimuth(second.component)
    is_skew = one is not None and other is not None and abs((one - other) % 180 - 90) > 2
    if is_skew or False in (is_horizontal(first.component), is_horizontal(second.component)):
        raise InputError("RotD50 needs two horizontal components at right angles.", names)
    if abs(first.dt / second.dt - 1) > 1e-6:
        raise InputError("RotD50 needs two components at one sampling interval.", names)
    if not np.isclose(abs(first.scale), abs(second.scale)):
        template = "{records} are scaled by different factors, which turns the motion's direction."
        warn(Phrase(template, records=labels([first, second])))


def rotd50(
    first: Record, second: Record, periods: ArrayLike | None = None, damping: ArrayLike = 0.05
) -> Spectrum:
    """Return RotD50: the median of a motion's spectra over all horizontal directions.

    The two components are resolved along each whole degree, as Boore (2010) defines it.

    Parameters
    ----------
    first, second : Record
        Horizontal components at right angles, which start together. The shorter gets zeros.
    periods : array_like, optional
        The periods in s; by default those of `spectrum`.
    damping : array_like, default 0.05
        The damping ratios, which broadcast against `periods`.

    Returns
    -------
    Spectrum
        Each quantity's own median, with "RotD50" for its component.
    """
    _check_pair(one_record(first), one_record(second))
    length = max(first.samples, second.samples)
    x, y = (np.pad(record.acceleration, (0, length - record.samples)) for record in (first, second))
    name = first.name if first.name == second.name else f"{first.name} + {second.name}"
    turned = [record_of(x * np.cos(a) + y * np.sin(a), first.dt, name, "RotD50") for a in _ANGLES]
    found = spectra(turned, periods, damping)
    medians: dict[str, Any] = {
        key: np.median([getattr(s, key) for s in found], axis=0) for key in _QUANTITIES
    }
    return replace(found[0], scale=first.scale, **medians)


def in_pairs(records: Sequence[Record]) -> list[tuple[Record, Record]]:
    """Return the first and second records as a pair, then the third and fourth, and so on."""
    if len(records) % 2:
        raise InputError(f"RotD50 takes components in pairs, and there are {len(records)}.")
    return list(zip(records[::2], records[1::2], strict=True))
