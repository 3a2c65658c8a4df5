"""Noticing a record that ends before the response has died down."""

from collections.abc import Sequence

import numpy as np

from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray, ratio
from ..motion.record import Record, labels
from .runs import Energy

_SHARE_LEFT = 0.5  # of the energy at the peak, which is about 70 % of the amplitude
# Of the elastic drift: a swing that ends farther from the peak is harmless, while the ground still
# shakes, and once it is quiet.
_MARGIN, _QUIET_MARGIN = 0.5, 0.05
_QUIET = 0.3  # of the PGA, in a record's last second


def ends_quietly(record: Record) -> bool:
    """Return whether the ground has all but stopped shaking by a record's end."""
    last_second = record.unscaled[-max(round(1 / record.dt), 1) :]
    return bool(np.abs(last_second).max() * abs(record.scale) <= _QUIET * record.pga)


def still_swinging(
    energy: Energy[FloatArray],
    *,
    peak_shear: FloatArray,
    peak_drift: FloatArray,
    stiffness: FloatArray,
    residual_drift: FloatArray | float = np.nan,
    quiet: BoolArray | bool = False,
) -> BoolArray:
    """Return whether each run ends with much of the vibration energy that it had at its peak.

    The other arguments have a column a storey. `stiffness` is the secant to the yield point, so
    that the peak's ½·Q·δ counts no plastic drift. Where `residual_drift` is known, the energy must
    also be enough to swing some storey from there to near its peak, which may be far past yield.
    `quiet` marks the oscillators whose record `ends_quietly`, so that only that energy is left.
    """
    elastic_drift = np.minimum(peak_drift, peak_shear / stiffness)
    at_peak, left = 0.5 * peak_shear * elastic_drift, energy.kinetic + energy.recoverable
    share = np.maximum(ratio(left[..., None], at_peak), 0)  # if one storey took it all
    swing = elastic_drift * np.where(share < 1, np.sqrt(share), (1 + share) / 2)
    margin = np.where(quiet, _QUIET_MARGIN, _MARGIN)[..., None]
    falls_short = np.abs(residual_drift) + swing < peak_drift - margin * elastic_drift
    return (left > _SHARE_LEFT * at_peak.sum(axis=-1)) & ~falls_short.all(axis=-1)


def warn_of_early_end(records: Sequence[Record], what: Phrase | str | None = None) -> None:
    """Say that these records, if there are any, end too early for `what`, or the response."""
    if records:
        warn(
            Phrase(
                "{records}: the record ends while {what} is still near its peak, so a larger peak "
                "may be missed. Give the whole record, or let the motion die down with --pad.",
                records=labels(records),
                what=what or Phrase("the response"),
            )
        )
