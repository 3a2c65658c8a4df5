"""The table of one spring or device along a path."""

from ...response.loops import Loop
from .table import MM, Page, Table, figure


def loop_page(result: Loop) -> Page:
    """Return the force along the path."""
    table = (
        Table().add("drift [mm]", MM * result.drift, ".3f").add("force [kN]", result.force, ",.3f")
    )
    table.add("work [kN·m]", result.cumulative_work, ",.4f")
    table.add("plastic energy [kN·m]", result.cumulative_plastic_energy, ",.4f")
    return [
        table,
        f"Work {figure(result.work)}, of which plastic {figure(result.plastic_energy)} kN·m.",
    ]
