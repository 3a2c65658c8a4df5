"""The tables of a model."""

import math
from collections.abc import Sequence

from ...base.phrases import Phrase
from ...structure.arrays import heights, isolation_index, masses
from ...structure.building import Building
from ...structure.foundation import Foundation
from ...structure.laws import LAWS
from ...structure.roles import merged
from ...structure.spring import Spring, parameters
from ...structure.storey import ROLES, Role
from ...structure.storey_names import storey_names
from .frames import frame_tables
from .table import MM, Table, storey_table


def model_tables(building: Building) -> list[Table]:
    """Return the table of storeys, and those of the springs and devices that it cannot show."""
    tables = [model_table(building)]
    several = any(len(storey.springs(role)) > 1 for storey in building.storeys for role in ROLES)
    if several:
        tables.append(_springs_table(building))
    if any(map(parameters, (spring for _, _, spring in _spring_rows(building)))):
        tables.append(_parameters_table(building))
    if any(spring.fatigue for storey in building.storeys for spring in storey.springs()):
        tables.append(_fatigue_table(building))
    if any(storey.viscous for storey in building.storeys):
        tables.append(_viscous_table(building))
    if soil := building.foundation:
        tables.append(_foundation_table(soil))
    return tables + frame_tables(building)


def model_table(building: Building) -> Table:
    """Return a row a storey: its mass and height, and the merged spring of each role."""
    storeys = building.storeys
    table = storey_table("The model", building)
    if any(storey.name for storey in storeys):  # errors and warnings point to the model by number
        table.add("number", range(1, len(storeys) + 1))
    if isolation_index(building) is not None:
        table.add("isolation storey", [storey.isolation or None for storey in storeys])
    table.add("mass [t]", masses(building), ",.1f").add("height [m]", heights(building), ".2f")
    table.add("EI [kN·m²]", [storey.bending_stiffness for storey in storeys], ".4g")
    for role in ROLES:
        is_shared = role == "frame" and isolation_index(building) is not None
        table.words(
            "frame's or bearings' rule" if is_shared else f"{role} rule",
            [_rule(storey.springs(role)) for storey in storeys],
        )
        _add_springs(table, [merged(storey, role) for storey in storeys], role)
    return table


def _rule(springs: Sequence[Spring]) -> str | None:
    if len(springs) > 1:
        return "merged"
    return springs[0].rule if springs else None


def _mm(drift: float | None) -> float | None:
    return drift and MM * drift


def _add_springs(table: Table, springs: Sequence[Spring | None], role: Role | None) -> None:
    """Add a column for each key that any of the springs has. A role marks the headings."""
    mark, prefix = (role[0], f"{role} ") if role else ("", "")
    table.add(f"K{mark} [kN/m]", [s and s.stiffness for s in springs])
    table.add(f"Q{mark}c [kN]", [s and s.crack_force for s in springs])
    table.add(f"δ{mark}c [mm]", [s and _mm(s.crack_drift) for s in springs])
    table.add(f"Q{mark}u [kN]", [s and s.yield_force for s in springs])
    table.add(f"δ{mark}u [mm]", [s and _mm(s.yield_drift) for s in springs])
    table.add("δs [mm]", [s and _mm(s.limit_drift) for s in springs])
    table.add(
        "frame limit η" if role == "frame" else "limit η", [s and s.limit_eta for s in springs]
    )
    table.add("Ks [kN/m]", [s and s.support_stiffness for s in springs])
    if any(spring and spring.post_yield for spring in springs):
        table.add(f"{prefix}post-yield", [s and s.post_yield for s in springs])


def _spring_rows(building: Building) -> list[tuple[str, str, Spring]]:
    return [
        (name, "bearings" if storey.isolation and role == "frame" else role, spring)
        for name, storey in zip(storey_names(building), building.storeys, strict=True)
        for role in ROLES
        for spring in storey.springs(role)
    ]


def _springs_table(building: Building) -> Table:
    names, roles, springs = zip(*_spring_rows(building), strict=True)
    table = Table("Each spring").add("storey", names).words("role", roles)
    table.words("rule", [spring.rule for spring in springs])
    _add_springs(table, springs, None)
    return table


def _parameters_table(building: Building) -> Table:
    """Return the keys of the rules that have their own, with the defaults."""
    rows = [row for row in _spring_rows(building) if parameters(row[2])]
    names, roles, springs = zip(*rows, strict=True)
    table = Table("The rules' parameters").add("storey", names).words("role", roles)
    table.words("rule", [spring.rule for spring in springs])
    values = [{k: v for k, v in parameters(s).items() if v != math.inf} for s in springs]
    for key in dict.fromkeys(key for own in values for key in own):
        table.add(Phrase(key.replace("_", " ")), [own.get(key) for own in values], "g")
    return table


def _fatigue_table(building: Building) -> Table:
    rows = [
        (name, role, spring.yield_force, spring.fatigue)
        for name, role, spring in _spring_rows(building)
        if spring.fatigue
    ]
    names, roles, forces, curves = zip(*rows, strict=True)
    table = Table("Fatigue curves").add("storey", names).words("role", roles).add("Qu [kN]", forces)
    table.add("amplitude [mm]", [MM * curve.drift for curve in curves])
    table.add("cycles to failure", [curve.cycles for curve in curves])
    return table.add("exponent", [curve.exponent for curve in curves])


def _viscous_table(building: Building) -> Table:
    rows = [
        (name, device)
        for name, storey in zip(storey_names(building), building.storeys, strict=True)
        for device in storey.viscous_devices
    ]
    names, devices = zip(*rows, strict=True)
    powered = any(device.law == "power" for device in devices)
    table = Table("Viscous devices").add("storey", names)
    table.words("device", [LAWS[device.law].label for device in devices])
    table.add("C [kN·(s/m)^α]" if powered else "C [kN·s/m]", [d.coefficient for d in devices])
    if powered:
        table.add("α", [device.exponent for device in devices])
    table.add("series stiffness [kN/m]", [device.stiffness for device in devices])
    table.add("relief force [kN]", [device.relief_force for device in devices])
    return table.add("post-relief", [device.post_relief for device in devices])


def _foundation_table(soil: Foundation) -> Table:
    return (
        Table("The foundation and the soil")
        .add("mass [t]", [soil.mass], ",.1f")
        .add("sway spring [kN/m]", [soil.sway_stiffness], ".4g")
        .add("sway dashpot [kN·s/m]", [soil.sway_coefficient or None], ".4g")
        .add("rocking spring [kN·m/rad]", [soil.rocking_stiffness], ".4g")
        .add("rocking dashpot [kN·m·s/rad]", [soil.rocking_coefficient or None], ".4g")
    )
