"""A shear building (せん断質点系), and its values as arrays by storey."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from ..base import limits
from ..base.errors import InputError
from ..base.results import FloatArray, html_table
from ..base.schema import Checked, Keys, keywords
from ..base.units import G
from .plausibility import warn_if_implausible
from .roles import map_springs, merged, stiffness_of
from .settings import Damping, EnergySettings
from .spring import Spring
from .storey import ROLES, Role, Storey


class Building(Checked):
    """A shear building (せん断質点系). An oscillator is a building of one storey.

    Parameters
    ----------
    storeys : list of Storey or dict
        The storeys, from the lowest up.
    name : str, default "building"
        The name that tables and reports show.
    p_delta : bool, default False
        Whether each storey gets the spring −(weight at and above)/height (P-Δ効果).
    damping : dict, optional
        The keys `ratio` (0.02 by default), `model` ("initial", "tangent", "mass" or "rayleigh")
        and `springs` ("frame" or "all").
    energy_method : dict, optional
        The keys of a model file's [energy_method] table, such as `soil`, `period_factor`,
        `velocity` (m/s) and `motion`. `help(building.energy_method)` explains them all.
    """

    name: str = "building"
    p_delta: StrictBool = False
    damping: Damping = Field(default_factory=Damping)
    energy_method: EnergySettings = Field(default_factory=EnergySettings)
    storeys: tuple[Storey, ...]

    @keywords
    def __init__(
        self,
        *,
        storeys: "Sequence[Storey | Keys]",
        name: str = "building",
        p_delta: bool = False,
        damping: "Damping | Keys | None" = None,
        energy_method: "EnergySettings | Keys | None" = None,
    ) -> None: ...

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

    @field_validator("storeys")
    @classmethod
    def _limits_in_force(
        cls, storeys: tuple[Storey, ...], checked: ValidationInfo
    ) -> tuple[Storey, ...]:
        """Make each frame's limit_drift the one at this building's cycle factor."""
        settings = checked.data.get("energy_method") or EnergySettings()
        return tuple(_tables_read(storey, settings.stated_cycle_factor) for storey in storeys)

    def replace(self, **changes: object) -> Self:
        """Return a checked copy with some keys changed, and warn of any doubtful value in it.

        Parameters
        ----------
        **changes
            Any keys of the constructor. None restores a key's default. A dict in place of a table
            changes only the keys that it names, as in `damping={"ratio": 0.05}`.
        """
        copy = super().replace(**changes)
        copy._warn_of_doubts()
        return copy

    def _warn_of_doubts(self) -> None:
        warn_of_doubts(self, self.name)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_isolation()
        if self.p_delta:
            stiffness, p_delta = initial_stiffness(self), -p_delta_slopes(self)
            if (outweighed := stiffness <= p_delta).any():
                index = np.argmax(outweighed)
                raise InputError(
                    f"P-delta ({p_delta[index]:.4g} kN/m) outweighs the stiffness "
                    f"({stiffness[index]:.4g} kN/m); check the storey's height and units.",
                    f"storey {index + 1}",
                )
        return self

    def _check_isolation(self) -> None:
        marked = [str(number) for number, s in enumerate(self.storeys, 1) if s.isolation]
        if len(marked) > 1:
            raise InputError(
                f"storeys {' and '.join(marked)} have isolation = true; mark one storey only."
            )
        if marked and self.damping.model in ("mass", "rayleigh"):
            raise InputError(
                f'model = "{self.damping.model}" would damp the isolated mode, which only the '
                'isolation storey\'s own devices may do; use "initial" or "tangent".',
                "damping",
            )

    def _repr_html_(self) -> str:
        columns: dict[str, object] = {
            "storey": range(1, len(self.storeys) + 1),
            "mass [t]": masses(self),
            "height [m]": heights(self),
            "rule": [" + ".join(frame.rule for frame in s.frames) for s in self.storeys],
        }
        for role in ROLES:
            columns[f"{role} Qy [kN]"] = yield_forces(self, role)
            columns[f"{role} δy [m]"] = yield_drifts(self, role)
        if any(storey.viscous for storey in self.storeys):
            columns["viscous"] = [
                " + ".join(d.law for d in s.viscous_devices) for s in self.storeys
            ]
        if isolation_index(self) is not None:
            columns["isolation"] = [storey.isolation for storey in self.storeys]
        return html_table(columns, len(self.storeys))


def altered(building: Building, **changes: object) -> Building:
    """Return `building.replace(**changes)` without its warnings, which the user has had."""
    return Checked.replace(building, **changes)


def warn_of_doubts(building: Building, where: str) -> None:
    """Warn of the values in a building that look like a slip of unit, under the name `where`."""
    warn_if_implausible(building.storeys, building.damping.ratio, where)


def _table_read(frame: Spring, cycle_factor: float) -> Spring:
    """Return the frame with its table of limit drifts, if it has one, read at a cycle factor."""
    if frame.limit_table is None:
        return frame
    drift = frame.limit_table.at(cycle_factor, frame.limit_exponent)
    return frame if drift == frame.limit_drift else frame.model_copy(update={"limit_drift": drift})


def _tables_read(storey: Storey, cycle_factor: float) -> Storey:
    if all(_table_read(frame, cycle_factor) is frame for frame in storey.frames):
        return storey
    return map_springs(storey, partial(_table_read, cycle_factor=cycle_factor), "frame")


def isolation_index(building: Building) -> int | None:
    """Return the index of the isolation storey, 0 for the lowest, or None without one."""
    return next((i for i, storey in enumerate(building.storeys) if storey.isolation), None)


def masses(building: Building) -> FloatArray:
    """Return each floor's mass in t."""
    return np.array([storey.mass for storey in building.storeys])


def heights(building: Building) -> FloatArray:
    """Return each storey's height in m."""
    return np.array([storey.height for storey in building.storeys])


def sum_above(values: FloatArray) -> FloatArray:
    """Return the sum of `values` at and above each storey."""
    return np.cumsum(values[::-1])[::-1]


def _filled(values: Iterable[float | None], missing: float) -> FloatArray:
    return np.array([missing if item is None else item for item in values], dtype=np.float64)


def yield_forces(building: Building, role: Role, *, missing: float = np.nan) -> FloatArray:
    """Return Qy in kN of each storey's merged "frame" or "damper"."""
    springs = (merged(storey, role) for storey in building.storeys)
    return _filled((spring.yield_force if spring else None for spring in springs), missing)


def yield_drifts(
    building: Building, role: Role, *, missing: float = np.nan, mounted: bool = False
) -> FloatArray:
    """Return δy in m of each storey's merged "frame" or "damper", alone or with its supports."""
    springs = (merged(storey, role, mounted=mounted) for storey in building.storeys)
    return _filled((spring.yield_drift if spring else None for spring in springs), missing)


def limit_etas(building: Building, role: Role) -> FloatArray:
    """Return the smallest `limit_eta` of each storey's "frame" or "damper", or NaN."""
    springs = (merged(storey, role) for storey in building.storeys)
    return _filled((spring.limit_eta if spring else None for spring in springs), np.nan)


def initial_stiffness(building: Building, *, dampers: bool = True) -> FloatArray:
    """Return each storey's initial stiffness in kN/m. Viscous devices add none."""
    return np.array([stiffness_of(s, None if dampers else "frame") for s in building.storeys])


def p_delta_slopes(building: Building) -> FloatArray:
    """Return −(weight at and above)/height in kN/m for each storey, or zeros without P-delta."""
    return -G * sum_above(masses(building)) / heights(building) * building.p_delta
