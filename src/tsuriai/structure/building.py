"""A shear building (せん断質点系), and the settings that its model file carries."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, StrictBool, model_validator

from ..base import limits
from ..base.errors import InputError, at
from ..base.results import FloatArray, html_table
from ..base.schema import Checked, Length, Positive, Time, Velocity, measured
from ..base.units import G, drift_angle, quantity
from .spring import Spring, as_mounted


def _ratio(given: object) -> float:
    ratio = quantity(given)
    if not 0 <= ratio < 1:
        raise InputError(f"it must be from 0 to below 1, not {ratio:g}; write 0.02 for 2 %.")
    return ratio


class Damping(Checked):
    """Viscous damping (減衰): its ratio, its model, and the springs whose stiffness it uses."""

    ratio: Annotated[float, BeforeValidator(_ratio)] = 0.02
    model: Literal["initial", "tangent", "mass", "rayleigh"] = "initial"
    springs: Literal["frame", "all"] = "frame"


class EnergySettings(Checked):
    """The [energy_method] table of a model file."""

    procedure: Literal["notification", "cyclic"] = "notification"
    soil: Literal[1, 2, 3] | None = None
    zone: Positive = 1.0
    gs: Positive | None = None
    period: Time | None = None
    period_factor: Annotated[float, Field(ge=1), measured(None)] | None = None
    velocity: Velocity | None = None
    motion: Literal["standard", "near-fault", "long-duration"] = "standard"
    cycle_factor: Positive | None = None
    energy_factor: Positive | None = None
    concentration: Annotated[float, Field(ge=0, le=50), measured(None)] = 8.0
    ai_period: Time | None = None
    elastic_limit: Literal["total", "frame"] = "total"
    is_gamma: Positive = 1.1


class Storey(Checked):
    """A storey and the floor on top of it. `weight` may stand for `mass`.

    A spring given as a dict may state its drifts as angles, such as "1/200".
    """

    mass: Annotated[float, Field(gt=0), measured("mass")]
    height: Length
    frame: Spring
    damper: Spring | None = None
    eccentricity: Annotated[float, Field(ge=0), measured(None)] = 0.0
    is_cycles: Positive = 2.0

    @classmethod
    def _keys(cls) -> list[str]:
        return [*cls.model_fields, "weight"]

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        if "weight" in given:
            if "mass" in given:
                raise InputError("give mass or weight, not both.")
            with at("weight"):
                weight = quantity(given.pop("weight"), "force")
            if weight <= 0:
                raise InputError(f"weight must be above 0, not {weight:g}.")
            given["mass"] = weight / G
        with at("height"):
            height = quantity(given.get("height", 1), "length")  # its faults are reported first
        for part in ("frame", "damper"):
            if isinstance(given.get(part), dict):
                given[part] = dict(given[part])
                for key, item in given[part].items():
                    with at(part, key):
                        if key.endswith("_drift") and (angle := drift_angle(item)) is not None:
                            given[part][key] = angle * height
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("limit_eta", "support_stiffness"):
            if getattr(self.frame, key):
                raise InputError(f"{key} belongs to a damper; move or remove it.", "frame")
        if self.damper and self.damper.limit_drift:
            raise InputError("limit_drift belongs to the frame; move or remove it.", "damper")
        return self


class Building(Checked):
    """Storeys from the lowest up. An oscillator is a building of one storey."""

    name: str = "building"
    p_delta: StrictBool = False
    damping: Damping = Field(default_factory=Damping)
    energy_method: EnergySettings = Field(default_factory=EnergySettings)
    storeys: tuple[Storey, ...]

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        storeys = given.get("storeys", ())
        if isinstance(storeys, list | tuple) and not storeys:
            raise InputError("there are no storeys; add a [[storey]] table.")
        if isinstance(storeys, list | tuple) and len(storeys) > limits.STOREYS:
            raise InputError(
                f"there are {len(storeys)} storeys, past the limit of {limits.STOREYS}."
            )
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.p_delta:
            stiffness, p_delta = initial_stiffness(self), -p_delta_slopes(self)
            for index in np.flatnonzero(stiffness <= p_delta):
                raise InputError(
                    f"P-delta ({p_delta[index]:.4g} kN/m) outweighs the stiffness "
                    f"({stiffness[index]:.4g} kN/m); check the storey's height and units.",
                    f"storey {index + 1}",
                )
        return self

    def _repr_html_(self) -> str:
        columns: dict[str, Any] = {"storey": range(1, len(self.storeys) + 1)}
        columns |= {"mass [t]": masses(self), "height [m]": heights(self)}
        columns["rule"] = [storey.frame.rule for storey in self.storeys]
        for part in ("frame", "damper"):
            columns[f"{part} Qy [kN]"] = spring_values(self, part, "yield_force")
            columns[f"{part} δy [m]"] = spring_values(self, part, "yield_drift")
        return html_table(columns, len(self.storeys))


def masses(building: Building) -> FloatArray:
    """Return each floor's mass."""
    return np.array([storey.mass for storey in building.storeys])


def heights(building: Building) -> FloatArray:
    """Return each storey's height."""
    return np.array([storey.height for storey in building.storeys])


def sum_above(values: FloatArray) -> FloatArray:
    """Return the sum of `values` at and above each storey."""
    return np.cumsum(values[::-1])[::-1]


def spring_values(
    building: Building, part: str, key: str, *, missing: float = np.nan, mounted: bool = False
) -> FloatArray:
    """Return an attribute of each storey's "frame" or "damper", alone or with its support."""
    springs = [getattr(storey, part) for storey in building.storeys]
    values = [s and getattr(as_mounted(s) if mounted else s, key) for s in springs]
    return np.array([missing if item is None else item for item in values])


def initial_stiffness(building: Building, *, dampers: bool = True) -> FloatArray:
    """Return each storey's initial stiffness."""
    stiffness = spring_values(building, "frame", "initial_stiffness")
    if dampers:
        stiffness += spring_values(building, "damper", "initial_stiffness", missing=0, mounted=True)
    return stiffness


def p_delta_slopes(building: Building) -> FloatArray:
    """Return −(weight at and above)/height for each storey, or zeros without P-delta."""
    return -G * sum_above(masses(building)) / heights(building) * building.p_delta
