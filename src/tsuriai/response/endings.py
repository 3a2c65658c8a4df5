"""Noticing a record that ends before the response has died down."""

from collections.abc import Sequence

import numpy as np

from ..base.errors import warn
from ..base.results import BoolArray, FloatArray
from ..motion.labels import labels
from ..motion.record import Record
from .runs import Energy

_SHARE_LEFT = 0.5  # of the energy at the peak, which is about 70 % of the amplitude


def still_swinging(
    energy: Energy[FloatArray],
    *,
    peak_shear: FloatArray,
    peak_drift: FloatArray,
    stiffness: FloatArray,
) -> BoolArray:
    """Return whether each run ends with much of the vibration energy that it had at its peak.

    The other arguments have a column a storey. `stiffness` is the secant to the yield point, so
    that the peak's ½·Q·δ counts no plastic drift.
    """
    elastic_drift = np.minimum(peak_drift, peak_shear / stiffness)
    at_peak = (0.5 * peak_shear * elastic_drift).sum(axis=-1)
    return energy.kinetic + energy.recoverable > _SHARE_LEFT * at_peak


def warn_of_early_end(records: Sequence[Record], what: str = "the response") -> None:
    """Say that these records, if there are any, end too early for `what`."""
    if records:
        warn(
            f"{labels(records)}: the record ends while {what} is still near its peak, so a larger "
            "peak may be missed. Give the whole record, or let the motion die down with --pad."
        )
