"""A damper brace's steel plate, clamped to a concrete frame by prestressing bars (圧着接合)."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, cast

from pydantic import BeforeValidator, Field, StrictBool, StrictInt

from ..base.errors import InputError, at
from ..base.results import Result, hidden_field, value
from ..base.schema import Checked, Force, Keys, NonNegative, measured
from ..base.units import quantity
from ..files.text import read_toml
from ..structure.model_file import locate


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
MPA = 1000.0  # kN/m²
FRICTION = 0.63  # between grout and concrete

NOT_COVERED = (
    "bending of the plate",
    "the pin, the gusset, their welds, and the brace itself",
    "the beam's capacities in torsion and in bending out of plane, which are taken as given",
    "axial tension in the beam, under which the manual's formula for torsion does not apply",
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

    @property
    def kept_share(self) -> float:
        """A bar's effective tension over its initial one (プレストレス有効率)."""
        return 0.8 if self.high_loss else 0.85


class Grout(Checked):
    """The grout under the plate, and its shear keys."""

    strength: Stress
    keys: Annotated[StrictInt, Field(ge=0)]
    key_area: Area
    gamma: NonNegative = 0.0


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
    """One check. It holds if `margin` reaches `required_margin`."""

    name: str = value("", "The mode of failure, or the condition of use.")
    unit: str = value("", "The unit of the demand and the capacity.")
    demand: float = value("", "What acts, or the least that the condition allows.")
    capacity: float = value("", "What resists, or what is provided.")
    margin: float = value("", "Capacity over demand (余裕度).")
    required_margin: float = value("", "The least margin allowed.")
    ok: bool = value("", "Whether the check holds.")


@dataclass(frozen=True)
class ConnectionChecks(Result):
    """Every check of a connection, and what they leave out."""

    name: str = value("", "The connection's name.")
    ok: bool = value("", "Whether every check holds.")
    clamping_force: float = value("kN", "n·N: the effective tension of all the bars.")
    checks: tuple[Check, ...] = value("", "The strength checks, then the conditions of use.")
    not_covered: tuple[str, ...] = value("", "What must be checked by other means.")
    connection: Connection = hidden_field("The input, in kN and m.")


def _check(name: str, unit: str, *, demand: float, capacity: float, required: float = 1) -> Check:
    return Check(
        name=name,
        unit=unit,
        demand=demand,
        capacity=capacity,
        margin=capacity / demand,
        required_margin=required,
        ok=capacity >= required * demand,
    )


def _beam_checks(brace: Brace, beam: Beam) -> list[Check]:
    # The manual prints cos φ, from tests nearly all at 45°. By statics it is the component across
    # the beam, P·sin φ, that twists it. The larger of the two meets both.
    angle = math.radians(brace.angle)
    torsion = beam.eccentricity * brace.force * max(math.sin(angle), math.cos(angle))
    return [
        _check(
            "beam torsion",
            "kN·m",
            demand=torsion,
            capacity=beam.torsion_capacity,
            required=1.12 if beam.yields else 1.5,
        ),
        _check(
            "beam bending out of plane",
            "kN·m",
            demand=beam.bending_demand,
            capacity=beam.bending_capacity,
            required=1.1,
        ),
    ]


def _plate_checks(force: float, plate: Plate, grout: Grout, clamping_force: float) -> list[Check]:
    uplift = plate.section_modulus * clamping_force / (plate.pin_height * plate.area)
    friction = FRICTION * clamping_force
    keys = grout.keys * grout.key_area * grout.strength * (1 + grout.gamma)
    return [
        _check("plate uplift", "kN", demand=force, capacity=uplift, required=1.2),
        _check("friction", "kN", demand=force, capacity=friction, required=1.2),
        _check("grout shear", "kN", demand=force, capacity=keys + friction, required=1.2),
    ]


def _bar_checks(bars: Bars, concrete_strength: float) -> list[Check]:
    confinement = math.sqrt(bars.bearing_area / bars.anchor_area)
    return [
        _check(
            "bearing",
            "kN/m²",
            demand=bars.initial_tension / bars.anchor_area,
            capacity=concrete_strength * min(0.6 * confinement, 2 / 3),
            required=1.2,
        ),
        _check(
            "initial stress of the bars",
            "kN/m²",
            demand=bars.initial_tension / bars.area,
            capacity=min(0.70 * bars.tensile_strength, 0.80 * bars.yield_strength),
        ),
    ]


def _conditions_of_use(connection: Connection) -> list[Check]:
    concrete, grout = connection.beam.strength, connection.grout.strength
    return [
        _check("concrete strength", "kN/m²", demand=18 * MPA, capacity=concrete),
        _check("grout strength", "kN/m²", demand=max(30 * MPA, concrete), capacity=grout),
        _check("number of bars", "", demand=4, capacity=connection.bars.count),
        _check(
            "brace angle (a flatter one needs its own study)",
            "°",
            demand=45,
            capacity=connection.brace.angle,
        ),
    ]


def check_connection(source: str | os.PathLike[str] | Keys) -> ConnectionChecks:
    """Check a damper brace's plate, clamped to a concrete beam by prestressing bars (圧着接合).

    With the brace's upper strength P at the angle φ to the beam, the beam is twisted by
    e·P·max(sin φ, cos φ). The bars' effective tension n·N resists P by friction, 0.63·n·N, and
    holds the plate down up to Z·n·N/(h·A).

    Parameters
    ----------
    source : path or dict
        A connection file, or "example:connection", or the same content as a dict with the tables
        `brace`, `beam`, `plate`, `bars` and `grout`. Bare numbers are kN and m, so give stresses
        with their unit, as in "24 MPa". `tsuriai example connection` shows every key.

    Returns
    -------
    ConnectionChecks
        `ok`, each check's demand, capacity and margin, and what is not covered.
    """
    if isinstance(source, Mapping):
        connection = Connection(**cast(Mapping[str, Any], source))
    else:
        with at(source):
            connection = Connection(**read_toml(locate(source)))
    bars, brace = connection.bars, connection.brace
    clamping_force = bars.count * bars.initial_tension * bars.kept_share
    checks = (
        *_beam_checks(brace, connection.beam),
        *_plate_checks(brace.force, connection.plate, connection.grout, clamping_force),
        *_bar_checks(bars, connection.beam.strength),
        *_conditions_of_use(connection),
    )
    return ConnectionChecks(
        name=connection.name,
        ok=all(check.ok for check in checks),
        clamping_force=clamping_force,
        checks=checks,
        not_covered=NOT_COVERED,
        connection=connection,
    )
