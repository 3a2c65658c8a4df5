"""A building, which is checked and never changes."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from ..base import limits
from ..base.errors import InputError, warn
from ..base.results import FloatArray, html_table
from ..base.schema import Checked, Keys, keywords
from .arrays import heights, isolation_index, masses, yield_drifts, yield_forces
from .combinations import OPTIONAL_PARTS, check_p_delta, check_parts, refusing_overflow
from .foundation import Foundation, bending_doubts
from .frames.doubts import frame_doubts
from .frames.fishbone import MomentFrame
from .frames.plane import Plane
from .frames.section import Section, Sections
from .modes import coupled_frequencies, frequencies, natural_modes
from .plausibility import warn_if_implausible
from .roles import map_springs
from .settings import Damping, EnergySettings
from .spring import Spring
from .stiffness import (
    bends,
    drift_stiffness,
    initial_stiffness,
    lateral_stiffness,
    network_of,
    p_delta_slopes,
)
from .storey import ROLES, Storey


class Building(Checked):
    """A building: storey springs (せん断質点系), or planes of members between rigid floors.

    An oscillator is a building of one storey.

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
    planes : list of Plane or dict, optional
        Plane frames of members (構面), in place of the storeys' `frame`.
    sections : dict, optional
        The `Section`, or its keys, for each name that the planes use.
    moment_frame : dict, optional
        If given, even as {}, the storeys' frames are run as a steel moment frame (魚骨形). Its
        keys are `stiffness_ratio`, `strength_ratio` and `post_yield`.
    foundation : dict, optional
        The soil's springs: `mass` (t), `sway_stiffness` (kN/m), `sway_coefficient` (kN·s/m),
        `rocking_stiffness` (kN·m/rad) and `rocking_coefficient` (kN·m·s/rad).
    """

    name: str = "building"
    p_delta: StrictBool = False
    damping: Damping = Field(default_factory=Damping)
    energy_method: EnergySettings = Field(default_factory=EnergySettings)
    storeys: tuple[Storey, ...]
    planes: tuple[Plane, ...] = ()
    sections: Sections = Field(default_factory=Sections)
    moment_frame: MomentFrame | None = None
    foundation: Foundation | None = None

    @keywords
    def __init__(
        self,
        *,
        storeys: "Sequence[Storey | Keys]",
        name: str = "building",
        p_delta: bool = False,
        damping: "Damping | Keys | None" = None,
        energy_method: "EnergySettings | Keys | None" = None,
        planes: "Sequence[Plane | Keys]" = (),
        sections: "Mapping[str, Section | Keys] | None" = None,
        moment_frame: "MomentFrame | Keys | None" = None,
        foundation: "Foundation | Keys | None" = None,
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
        if not isinstance(given.get("sections"), Sections):
            given["sections"] = Sections(given.get("sections"))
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
            changes only the keys that it names, as in `damping={"ratio": 0.05}` or
            `sections={"G1": {"load": 30}}`.
        """
        if isinstance(sections := changes.get("sections"), dict):
            changes["sections"] = self.sections.updated(sections)
        copy = super().replace(**changes)
        copy._warn_of_doubts()
        return copy

    @property
    def periods(self) -> FloatArray:
        """The natural periods (固有周期) in s, longest first, with dampers and any soil."""
        if self.planes or self.moment_frame or bends(self):
            return 2 * np.pi / coupled_frequencies(*lateral_stiffness(self))
        return 2 * np.pi / frequencies(masses(self), initial_stiffness(self))

    @property
    def mode_shapes(self) -> FloatArray:
        """The modes (固有モード): a row a mode and a column a floor, lowest first.

        A mode's largest value is ±1, and its roof's is positive. A foundation that sways adds a
        mode, but has no column.
        """
        return natural_modes(*lateral_stiffness(self)).shapes[:, -len(self.storeys) :]

    @property
    def participation(self) -> FloatArray:
        """Each mode's participation factor (刺激係数), Σm·u/Σm·u² of its `mode_shapes` u."""
        return natural_modes(*lateral_stiffness(self)).participation

    @property
    def effective_mass(self) -> FloatArray:
        """Each mode's effective mass (有効質量) in t. Together they are the whole mass."""
        return natural_modes(*lateral_stiffness(self)).effective_mass

    def _warn_of_doubts(self) -> None:
        warn_of_doubts(self, self.name)

    @model_validator(mode="after")
    def _check(self) -> Self:
        parts = {key for key in OPTIONAL_PARTS if getattr(self, key)}
        check_parts(self.storeys, self.damping, parts)
        coupled = None
        if parts or bends(self):
            with refusing_overflow():  # a frame that cannot stand is refused here too
                coupled, _ = drift_stiffness(self), self.periods
        if self.p_delta:
            check_p_delta(-p_delta_slopes(self), initial_stiffness(self), coupled)
        return self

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


def with_damping(building: Building, ratio: float | None) -> Building:
    """Return the building with another damping ratio, or as it is for None."""
    if ratio is None:
        return building
    return altered(building, damping=building.damping.replace(ratio=ratio))


def check_is_building(given: object) -> None:
    """Refuse an argument that is not a Building."""
    if not isinstance(given, Building):
        raise InputError("give a Building; read_model makes one from a file.")


def optional_building(building: Building | None) -> Building | None:
    """Return an argument that must be a Building or None."""
    if building is not None:
        check_is_building(building)
    return building


def warn_of_doubts(building: Building, where: str) -> None:
    """Warn of the values in a building that look like a slip of unit, under the name `where`."""
    storeys, period = building.storeys, None
    if building.planes and (network := network_of(building)):
        period = building.periods[0]
        for doubt in frame_doubts(network, storeys, where):
            warn(doubt)
    warn_if_implausible(storeys, building.damping.ratio, where, period)
    if bends(building):
        for doubt in bending_doubts(storeys, building.foundation or Foundation(), where):
            warn(doubt)


def _table_read(frame: Spring, cycle_factor: float) -> Spring:
    """Return the frame with its table of limit drifts, if it has one, read at a cycle factor."""
    if frame.limit_table is None:
        return frame
    drift = frame.limit_table.drift_at(cycle_factor, frame.limit_exponent)
    return frame if drift == frame.limit_drift else frame.model_copy(update={"limit_drift": drift})


def _tables_read(storey: Storey, cycle_factor: float) -> Storey:
    if all(_table_read(frame, cycle_factor) is frame for frame in storey.frames):
        return storey
    return map_springs(storey, partial(_table_read, cycle_factor=cycle_factor), "frame")
