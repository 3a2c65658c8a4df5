"""The part of a report that describes the model."""

from ...structure.building import Building
from ...structure.modes import periods
from ..tables.model import model_table


def model_parts(building: Building) -> dict[str, object]:
    """Return what model.html.jinja shows."""
    return {"building": building, "model": model_table(building), "periods": periods(building)}
