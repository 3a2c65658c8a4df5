"""A storey (層): its floor's mass, its height, and the springs and devices across it."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import Field, StrictBool, model_validator

from ..base.errors import InputError, at
from ..base.schema import Checked, Keys, Length, NonNegative, Positive, Quantity, keywords, measured
from ..base.units import G, drift_angle, quantity
from .spring import Spring
from .viscous import Viscous

Role = Literal["frame", "damper"]
ROLES: tuple[Role, ...] = ("frame", "damper")

_Element = TypeVar("_Element", Spring, Viscous)


def as_kept(elements: Sequence[_Element]) -> _Element | tuple[_Element, ...] | None:
    """Return a role's elements as a storey keeps them: None, the only one, or a tuple."""
    return tuple(elements) if len(elements) > 1 else next(iter(elements), None)


def _one_or_several(
    kind: type[_Element], role: str, given: object
) -> _Element | tuple[_Element, ...] | None:
    """Return a role's elements `as_kept`, from objects or from tables of keys."""
    if isinstance(given, kind):
        return given
    items = given if isinstance(given, list | tuple) else [given]
    elements = []
    for number, item in enumerate(items, 1):
        with at(element_name(role, number, len(items))):
            if isinstance(item, kind):
                elements.append(item)
            elif isinstance(item, Mapping):
                elements.append(kind(**item))
            else:
                raise InputError(f"it must be a table of keys or a list of them, not {item!r}.")
    return as_kept(elements)


def element_name(role: str, number: int, count: int) -> str:
    """Return "frame" for a role's only element, and "frame 2" for the second of several."""
    return f"{role} {number}" if count > 1 else role


def _as_tuple(kept: _Element | tuple[_Element, ...] | None) -> tuple[_Element, ...]:
    if kept is None:
        return ()
    return kept if isinstance(kept, tuple) else (kept,)


def _angles_as_drifts(given: object, height: float, *, is_drift: bool = False) -> object:
    """Return a spring's table, or a list of them, with each drift angle turned into m."""
    if isinstance(given, list | tuple):
        return [_angles_as_drifts(item, height) for item in given]
    if isinstance(given, Mapping):
        table = {}
        for key, item in given.items():
            with at(key):
                holds_drift = is_drift or str(key).endswith("drift")
                table[key] = _angles_as_drifts(item, height, is_drift=holds_drift)
        return table
    angle = drift_angle(given) if is_drift else None
    return given if angle is None else angle * height


def _is_whole_spring(table: Keys) -> bool:
    """Return whether a table states a rule and a skeleton, and so needs no other keys."""
    skeleton = table.keys() & {"yield_force", "yield_drift", "stiffness"}
    elastic = table.get("rule") == "elastic" and "stiffness" in skeleton
    return elastic or ("rule" in table and len(skeleton) >= 2)


class Storey(Checked):
    """A storey (層) and the floor on top of it.

    `frame`, `damper` and `viscous` each take one element or a list of them in parallel. A spring
    given as a dict may state its drifts as angles, such as "1/200".

    Parameters
    ----------
    mass : float or str
        The floor's mass in t.
    weight : float or str
        The floor's weight in kN, in place of `mass`.
    height : float or str
        The storey's height (階高) in m.
    frame : Spring, dict or list
        The springs of the frame (主架構), or the bearings of an isolation storey. A building with
        planes of members has none.
    damper : Spring, dict or list, optional
        The springs of hysteretic dampers (履歴型ダンパー).
    viscous : Viscous, dict or list, optional
        The viscous devices (粘性ダンパー).
    bending_stiffness : float or str, optional
        EI in kN·m² of the storey as a whole (曲げ剛性). Without it the storey does not bend.
    isolation : bool, default False
        Whether this is the isolation storey (免震層), which takes no structural damping.
    eccentricity : float, default 0
        The eccentricity ratio Re (偏心率), for the energy method.
    is_cycles : float, default 2
        The number of cycles n1, for converted Is (換算 Is 値).
    name : str, optional
        What tables, plots and reports call the storey, such as "2F"; by default its number.
    """

    mass: Annotated[float, Field(gt=0), measured("mass")]
    height: Length
    frame: Spring | tuple[Spring, ...] | None = None
    damper: Spring | tuple[Spring, ...] | None = None
    viscous: Viscous | tuple[Viscous, ...] | None = None
    bending_stiffness: Annotated[float, Field(gt=0), measured("bending stiffness")] | None = None
    isolation: StrictBool = False
    eccentricity: NonNegative = 0.0
    is_cycles: Positive = 2.0
    name: str | None = None

    @keywords
    def __init__(
        self,
        *,
        mass: Quantity | None = None,
        weight: Quantity | None = None,
        height: Quantity,
        frame: "Spring | Keys | Sequence[Spring | Keys] | None" = None,
        damper: "Spring | Keys | Sequence[Spring | Keys] | None" = None,
        viscous: "Viscous | Keys | Sequence[Viscous | Keys] | None" = None,
        bending_stiffness: Quantity | None = None,
        isolation: bool = False,
        eccentricity: Quantity = 0.0,
        is_cycles: Quantity = 2.0,
        name: str | None = None,
    ) -> None: ...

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
        for role in ROLES:
            if role in given and not isinstance(given[role], Spring):
                height = _height(given.get("height"))
                with at(role):
                    springs = _angles_as_drifts(given[role], height)
                given[role] = _one_or_several(Spring, role, springs)
        if "viscous" in given:
            given["viscous"] = _one_or_several(Viscous, "viscous", given["viscous"])
        return {key: item for key, item in given.items() if item is not None}

    @model_validator(mode="after")
    def _check(self) -> Self:
        for number, frame in enumerate(self.frames, 1):
            if frame.support_stiffness:
                place = element_name("frame", number, len(self.frames))
                raise InputError("support_stiffness belongs to a damper; move or remove it.", place)
        for number, damper in enumerate(self.dampers, 1):
            if damper.limit_drift:
                place = element_name("damper", number, len(self.dampers))
                raise InputError("limit_drift belongs to the frame; move or remove it.", place)
        return self

    def replace(self, **changes: object) -> Self:
        """Return a checked copy with some keys changed.

        Parameters
        ----------
        **changes
            Any keys of the constructor. None restores a key's default. A dict for `frame`,
            `damper` or `viscous` changes only the keys that it names, unless it is a whole spring,
            with a rule and a skeleton.
        """
        if changes.get("weight") is not None:
            changes.setdefault("mass", None)
        for role in ROLES:
            table = changes.get(role)
            if isinstance(table, Mapping) and _is_whole_spring(table):
                changes[role] = [table]
            elif isinstance(table, Mapping):
                if len(self.springs(role)) > 1:
                    raise InputError("there are several springs; give the whole list.", role)
                height = _height(changes.get("height", self.height))
                with at(role):
                    changes[role] = _angles_as_drifts(table, height)
        if isinstance(changes.get("viscous"), Mapping) and len(self.viscous_devices) > 1:
            raise InputError("there are several devices; give the whole list.", "viscous")
        return super().replace(**changes)

    @property
    def frames(self) -> tuple[Spring, ...]:
        """Every spring of the frame: one or more, or none in a building with planes."""
        return _as_tuple(self.frame)

    @property
    def dampers(self) -> tuple[Spring, ...]:
        """Every hysteretic damper: none or more."""
        return _as_tuple(self.damper)

    @property
    def viscous_devices(self) -> tuple[Viscous, ...]:
        """Every viscous device: none or more."""
        return _as_tuple(self.viscous)

    def springs(self, role: Role | None = None) -> tuple[Spring, ...]:
        """Return the springs of the role "frame" or "damper", or by default those of both."""
        if role is None:
            return self.frames + self.dampers
        return self.frames if role == "frame" else self.dampers


def _height(given: object) -> float:
    """Return a storey's height ahead of its springs, whose drift angles need it."""
    if given is None:
        raise InputError("height is missing; add it.")
    with at("height"):
        height = quantity(given, "length")
    if height <= 0:
        raise InputError(f"height must be above 0, not {height:g}.")
    return height
