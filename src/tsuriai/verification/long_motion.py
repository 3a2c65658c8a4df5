"""Predicting a sequence: its events count as one long motion, as a motion's duration does."""

from collections.abc import Sequence

import numpy as np

from ..base.errors import InputError
from ..closed_form.balance import Balance
from ..motion.record import Record
from ..motion.sequences import event_starts
from ..structure.building import Building, altered
from ..structure.limit_drifts import with_cycle_factor
from .level import DesignEarthquakes
from .prediction import balance_for


def sequence_factor(balance: Balance, records: Sequence[Record]) -> float:
    """Return the mean over the records of Σ(level/strongest level)² over their events."""
    if not any(map(event_starts, records)):
        return 1.0
    levels = [own[0] for own in DesignEarthquakes([balance]).event_levels(records)]
    return float(np.mean([((own / own.max()) ** 2).sum() if own.any() else 1 for own in levels]))


def lengthened(building: Building, factor: float) -> Building:
    """Return the building with q and sNe times `factor`. Its limit drifts follow sNe."""
    if factor == 1:
        return building
    settings = building.energy_method
    longer = with_cycle_factor(building, factor * settings.stated_cycle_factor)
    changes = {"energy_factor": settings.energy_factor and factor * settings.energy_factor}
    if building.storeys[0].isolation and settings.velocity:  # Akiyama's balance has VE, and no q
        changes["velocity"] = settings.velocity * factor**0.5
    return altered(longer, energy_method=longer.energy_method.replace(**changes))


def as_verified(building: Building, records: Sequence[Record]) -> Building:
    """Return the building with the limits that `verify` holds it to under these records."""
    if not any(map(event_starts, records)):
        return building
    try:
        return lengthened(building, sequence_factor(balance_for(building), records))
    except InputError:  # it states no earthquake, so that the events have no levels
        return building
