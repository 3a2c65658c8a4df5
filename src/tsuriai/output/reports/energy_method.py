"""The part of a report that works through the energy method."""

from ...closed_form.energy_balance import DESIGN_CYCLES
from ...closed_form.energy_method import EnergyMethod
from ...structure.building import Building
from ..drawing.energy import demand_capacity
from ..drawing.style import single
from ..tables.energy import checks_table, distribution_table
from .page import picture


def energy_method_parts(building: Building, method: EnergyMethod, lang: str) -> dict[str, object]:
    """Return what energy_method.html.jinja shows."""
    return {
        "method": method,
        "site": building.energy_method,
        "damper_cycles": DESIGN_CYCLES[method.procedure],
        "distribution": distribution_table(method),
        "checks": checks_table(method),
        "usage_picture": picture(single(demand_capacity, method, lang=lang)),
    }
