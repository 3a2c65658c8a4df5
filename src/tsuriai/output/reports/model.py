"""The part of a report that describes the model."""

from ...base.phrases import Phrase
from ...structure.arrays import isolation_index
from ...structure.building import Building
from ...structure.stiffness import bends
from ...structure.storey import ROLES
from ..tables.model import model_tables
from .modes import modes_section


def model_parts(building: Building, heading: Phrase | None = None) -> dict[str, object]:
    """Return what model.html.jinja shows."""
    storeys, *details = model_tables(building)
    return {
        "model_heading": heading or Phrase("The model"),
        "building": building,
        "model": storeys,
        "model_details": details,
        "model_merges": any(len(s.springs(role)) > 1 for s in building.storeys for role in ROLES),
        "model_bends": bends(building),
        "model_isolated": isolation_index(building) is not None,
        "modes": modes_section(building),
    }
