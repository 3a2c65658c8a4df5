"""The table of one spring or device along a path."""

from ...base.phrases import Phrase
from ...base.results import FloatArray
from ...response.loops import Loop
from .table import MM, Page, Table, figure


def loop_page(result: Loop, time: FloatArray | None = None) -> Page:
    """Return the force along the path. A viscous device's path has a `time` for each drift."""
    lost = "plastic energy [kN·m]" if time is None else "dissipated energy [kN·m]"
    table = Table() if time is None else Table().add("time [s]", time, "g")
    table.add("drift [mm]", MM * result.drift, ".3f")
    table.add("force [kN]", result.force, ",.3f")
    table.add("work [kN·m]", result.cumulative_work, ",.4f")
    table.add(lost, result.cumulative_plastic_energy, ",.4f")
    summary = (
        "Work {work}, of which plastic {lost} kN·m."
        if time is None
        else "Work {work}, of which dissipated {lost} kN·m."
    )
    return [table, Phrase(summary, work=figure(result.work), lost=figure(result.plastic_energy))]
