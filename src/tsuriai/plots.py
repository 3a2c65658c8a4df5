"""The public plots. Each draws a result on a matplotlib Axes."""

from .output.drawing.energy import demand_capacity
from .output.drawing.envelopes import drift_profile, envelope
from .output.drawing.frames import elevation
from .output.drawing.pushover import pushover
from .output.drawing.records import record, spectra, ve_over_sv
from .output.drawing.rules import rule_comparison
from .output.drawing.runs import energy_history, loops
from .output.drawing.selection import selection
from .output.drawing.studies import ductility_energy, ductility_points, ida_curves
from .output.drawing.verification import factors

__all__ = [
    "demand_capacity",
    "drift_profile",
    "ductility_energy",
    "ductility_points",
    "elevation",
    "energy_history",
    "envelope",
    "factors",
    "ida_curves",
    "loops",
    "pushover",
    "record",
    "rule_comparison",
    "selection",
    "spectra",
    "ve_over_sv",
]
