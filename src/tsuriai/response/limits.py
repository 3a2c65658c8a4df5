"""Whether runs keep within the limits that a model states."""

from ..base.results import BoolArray
from ..structure.building import Building, limit_etas
from ..structure.limit_drifts import limit_drifts
from .runs import RunBatch


def within_limits(building: Building, runs: RunBatch) -> BoolArray:
    """Return for each run whether it stood, and passed no limit of drift, η or fatigue."""
    past = runs.peak_drift > limit_drifts(building).drift
    past |= runs.frame_eta > limit_etas(building, "frame")
    past |= runs.damper_eta > limit_etas(building, "damper")
    past |= (runs.frame_damage > 1) | (runs.damper_damage > 1)
    return ~runs.collapsed & ~past.any(axis=1)
