"""A damper brace's steel plate, clamped to a concrete frame by prestressing bars (圧着接合)."""

import math
from dataclasses import dataclass
from typing import Annotated

from pydantic import BeforeValidator, Field, StrictBool, StrictInt

from ..base.errors import InputError
from ..base.results import Result, value
from ..base.schema import Checked, Force, measured
from ..base.units import quantity


def _within(kind: str, low: float, high: float, example: str) -> BeforeValidator:
    """Return a validator that catches a bare number meant in mm or MPa."""

    def check(given: object) -> float:
        size = quantity(given, kind)
        if not low < size < high:
            raise InputError(f'give its unit, as in "{example}"; {given} cannot be meant.')
        return size

    return BeforeValidator(check)


Moment = Annotated[float, Field(gt=0), measured("moment")]
Length = Annotated[float, _within("length", 0, 5, "400 mm")]
Area = Annotated[float, _within("area", 0, 5, "804 mm2")]
Stress = Annotated[float, _within("stress", 5e3, 5e6, "24 MPa")]
NotNegative = Annotated[float, Field(ge=0), measured(None)]
MPA = 1000.0

NOT_COVERED = (
    "bending of the plate",
    "the pin, the gusset, their welds, and the brace itself",
    "the beam's capacities in torsion and in bending out of plane, which are taken as given",
    "the brace's forces in the columns and the foundations",
    "slip, which is flexibility in series with the damper: model it as support_stiffness",
)


class Brace(Checked):
    """The brace's upper strength P, and its angle φ to the beam in degrees."""

    force: Force
    angle: Annotated[float, Field(gt=0, le=90), measured(None)]


class Beam(Checked):
    """The concrete beam. `eccentricity` runs from its axis to the pin."""

    strength: Stress
    eccentricity: Length
    yields: StrictBool
    torsion_capacity: Moment
    bending_capacity: Moment
    bending_demand: Moment


class Plate(Checked):
    """The plate's face on the concrete, and the height of the pin above that face."""

    area: Area
    section_modulus: Annotated[float, _within("section modulus", 0, 2, "54000 cm3")]
    pin_height: Length


class Bars(Checked):
    """The prestressing bars. `high_loss` is for a narrow member or a creeping grout."""

    count: Annotated[StrictInt, Field(gt=0)]
    area: Area
    initial_tension: Force
    tensile_strength: Stress
    yield_strength: Stress
    anchor_area: Area
    bearing_area: Area
    high_loss: StrictBool = False


class Grout(Checked):
    """The grout under the plate, and its shear keys."""

    strength: Stress
    keys: Annotated[StrictInt, Field(ge=0)]
    key_area: Area
    gamma: NotNegative = 0.0


class Connection(Checked):
    """A connection file."""

    name: str = "connection"
    brace: Brace
    beam: Beam
    plate: Plate
    bars: Bars
    grout: Grout


@dataclass(frozen=True)
class Check(Result):
    """One check. It holds if `margin`, capacity over demand, reaches `required_margin`."""

    name: str
    unit: str
    demand: float = value()
    capacity: float = value()
    margin: float = value()
    required_margin: float = value()
    ok: bool = value()


@dataclass(frozen=True)
class ConnectionChecks(Result):
    """Every check of a connection, and what they leave out."""

    name: str
    ok: bool
    checks: tuple[Check, ...]
    not_covered: tuple[str, ...]


def check_connection(connection: Connection) -> ConnectionChecks:
    """Return the strength checks, then the conditions of use."""
    brace, beam, plate = connection.brace, connection.beam, connection.plate
    bars, grout = connection.bars, connection.grout
    clamping = bars.count * bars.initial_tension * (0.8 if bars.high_loss else 0.85)
    friction = 0.63 * clamping
    torsion = beam.eccentricity * brace.force * math.cos(math.radians(brace.angle))
    uplift = plate.section_modulus * clamping / (plate.pin_height * plate.area)
    keys = grout.keys * grout.key_area * grout.strength * (1 + grout.gamma)
    bearing = beam.strength * min(0.6 * math.sqrt(bars.bearing_area / bars.anchor_area), 2 / 3)
    allowed = min(0.70 * bars.tensile_strength, 0.80 * bars.yield_strength)
    rows = (
        ("beam torsion", "kN·m", torsion, beam.torsion_capacity, 1.12 if beam.yields else 1.5),
        ("beam bending out of plane", "kN·m", beam.bending_demand, beam.bending_capacity, 1.1),
        ("plate uplift", "kN", brace.force, uplift, 1.2),
        ("friction", "kN", brace.force, friction, 1.2),
        ("grout shear", "kN", brace.force, keys + friction, 1.2),
        ("bearing", "kN/m²", bars.initial_tension / bars.anchor_area, bearing, 1.2),
        ("initial stress of the bars", "kN/m²", bars.initial_tension / bars.area, allowed, 1),
        ("concrete strength", "kN/m²", 18 * MPA, beam.strength, 1),
        ("grout strength", "kN/m²", max(30 * MPA, beam.strength), grout.strength, 1),
        ("number of bars", "", 4, bars.count, 1),
        ("brace angle (a flatter one needs its own study)", "°", 45, brace.angle, 1),
    )
    checks = tuple(
        Check(name, unit, demand, capacity, capacity / demand, need, capacity >= need * demand)
        for name, unit, demand, capacity, need in rows
    )
    return ConnectionChecks(connection.name, all(c.ok for c in checks), checks, NOT_COVERED)
