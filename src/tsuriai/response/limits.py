"""Whether runs keep within the limits that a model states."""

from ..base.results import BoolArray
from ..structure.building import Building, spring_values
from .runs import RunBatch


def within_limits(building: Building, runs: RunBatch) -> BoolArray:
    """Return for each run whether it stood, and kept within every limit_drift and limit_eta."""
    past = runs.peak_drift > spring_values(building, "frame", "limit_drift")
    past |= runs.frame_eta > spring_values(building, "frame", "limit_eta")
    past |= runs.damper_eta > spring_values(building, "damper", "limit_eta")
    return ~runs.collapsed & ~past.any(axis=1)
