"""The part of a report that describes the model."""

from dataclasses import replace

from ...base.phrases import Phrase
from ...structure.arrays import isolation_index
from ...structure.building import Building
from ...structure.limit_drifts import with_yield_points
from ...structure.stiffness import bends
from ...structure.storey import ROLES
from ..tables.model import model_table, model_tables
from ..tables.table import Table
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


def springs_table(springs: Building) -> Table:
    """Return the storey springs that stand for a frame of members in the closed form."""
    title = Phrase("The storey springs that the energy method checks")
    return replace(model_table(with_yield_points(springs)), title=title)
