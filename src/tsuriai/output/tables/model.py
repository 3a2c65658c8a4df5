"""The table of a model."""

import numpy as np

from ...structure.building import Building, heights, masses, spring_values
from .table import MM, Table, storey_table


def model_table(building: Building) -> Table:
    """Return the storeys' masses and springs."""
    table = storey_table("The model", len(building.storeys))
    table.add("mass [t]", masses(building), ",.1f").add("height [m]", heights(building), ".2f")
    for part, mark in (("frame", "f"), ("damper", "d")):
        springs = [getattr(storey, part) for storey in building.storeys]
        table.add(f"{part} rule", [spring and spring.rule for spring in springs])
        for heading, key, size in (
            (f"Q{mark}c [kN]", "crack_force", 1),
            (f"δ{mark}c [mm]", "crack_drift", MM),
            (f"Q{mark}u [kN]", "yield_force", 1),
            (f"δ{mark}u [mm]", "yield_drift", MM),
            ("δs [mm]", "limit_drift", MM),
            ("limit η", "limit_eta", 1),
            ("Ks [kN/m]", "support_stiffness", 1),
        ):
            table.add(heading, size * spring_values(building, part, key))
        slopes = spring_values(building, part, "post_yield")
        if np.nan_to_num(slopes).any():
            table.add(f"{part} post-yield", slopes)
    return table
