"""The public plots. Each draws a result on a matplotlib Axes."""

from .output.plots import (
    demand_capacity,
    drift_profile,
    ductility_points,
    energy_history,
    factors,
    ida_curves,
    loops,
    record,
    spectra,
    ve_over_sv,
)

__all__ = [
    "demand_capacity",
    "drift_profile",
    "ductility_points",
    "energy_history",
    "factors",
    "ida_curves",
    "loops",
    "record",
    "spectra",
    "ve_over_sv",
]
