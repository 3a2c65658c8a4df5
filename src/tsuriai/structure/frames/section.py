"""A member's section (部材断面): its stiffness and strength, and the rule and life of its ends."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from pydantic_core import core_schema

from ...base.errors import InputError, at
from ...base.schema import Checked, Keys, Positive, Quantity, keywords, measured
from ..ruled import Ruled
from ..rules import RULES
from ..rules.registry import as_stored
from ..spring import Spring
from . import steel
from .shapes import Shape, parse_shape

_KN_PER_M2 = 1000.0  # in a MPa


class EndFatigue(Checked):
    """The fatigue curve of a member's end: it lasts N = (ductility/a)^(1/exponent) cycles.

    Parameters
    ----------
    ductility : float
        The amplitude of ductility that the end lasts for one cycle; a is any other.
    exponent : float
        The slope of log amplitude against log life, without its sign.
    """

    ductility: Positive
    exponent: Annotated[float, Field(ge=0.02), measured(None)]

    @keywords
    def __init__(self, *, ductility: Quantity, exponent: Quantity) -> None: ...


class Section(Ruled):
    """A section of beams or columns (部材断面), a [section.NAME] table of a model file.

    Parameters
    ----------
    shape : str, optional
        "H-800x300x14x25" or "box-550x550x22", in mm.
    yield_strength : float or str, optional
        F in MPa, which a `shape` and a `detail` need.
    inertia, plastic_moment, area : float or str, optional
        I in m⁴, Mp in kN·m and A in m², in place of a shape. Such a member has no shear
        deformation, and only a column needs `area`.
    strength_factor : float, default 1
        The factor on the plastic moment; 1.1 is usual.
    stiffness_factor : float, default 1
        The factor on the inertia, such as 1.25 or 1.5 for a slab (剛性増大率).
    rule : str, default "bilinear"
        The hysteresis rule of the member's ends: any that can go without a crack point.
    post_yield : float, default 0.02
        The slope of an end's spring after yield, over its first.
    detail : str, optional
        A beam end's "scallop", "no-scallop" or "haunch", which with F gives its fatigue curve.
    fatigue : dict, optional
        A fatigue curve, in place of that of a `detail` or of a box column: at the amplitude of
        ductility a, an end lasts N = (ductility/a)^(1/exponent) cycles.
    cycle_ratio : float, optional
        n, a beam end's cycles for each cycle of its storey, in place of that of its span.
    load : float or str, optional
        A beam's long-term load (長期荷重) in kN/m, on each plane.
    **parameters : float
        The rule's own keys, as in a `Spring`.
    """

    shape: str | None = None
    yield_strength: float | None = None
    inertia: Annotated[float, Field(gt=0), measured("inertia")] | None = None
    plastic_moment: Annotated[float, Field(gt=0), measured("moment")] | None = None
    area: Annotated[float, Field(gt=0), measured("area")] | None = None
    strength_factor: Positive = 1.0
    stiffness_factor: Positive = 1.0
    rule: str = "bilinear"
    post_yield: Annotated[float, Field(ge=0), measured(None)] | None = None
    detail: Literal["scallop", "no-scallop", "haunch"] | None = None
    fatigue: EndFatigue | None = None
    cycle_ratio: Positive | None = None
    load: Annotated[float, Field(ge=0), measured("line load")] | None = None

    @keywords
    def __init__(
        self,
        *,
        shape: str | None = None,
        yield_strength: Quantity | None = None,
        inertia: Quantity | None = None,
        plastic_moment: Quantity | None = None,
        area: Quantity | None = None,
        strength_factor: Quantity = 1.0,
        stiffness_factor: Quantity = 1.0,
        rule: str = "bilinear",
        post_yield: Quantity | None = None,
        detail: str | None = None,
        fatigue: "EndFatigue | Keys | None" = None,
        cycle_ratio: Quantity | None = None,
        load: Quantity | None = None,
        **parameters: Quantity,
    ) -> None: ...

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        if "yield_strength" in given:
            given["yield_strength"] = steel.steel_strength(given["yield_strength"])
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        stated = [key for key in ("inertia", "plastic_moment", "area") if getattr(self, key)]
        if self.shape is not None:
            with at("shape"):
                parse_shape(self.shape)
            if stated:
                raise InputError(f"give shape or {stated[0]}, not both.")
        elif not (self.inertia and self.plastic_moment):
            raise InputError("give a shape, or both inertia and plastic_moment.")
        if not self.yield_strength and (self.shape or (self.detail and not self.fatigue)):
            user = "a shape" if self.shape else "the curve of a detail"
            raise InputError(f"yield_strength is missing; {user} needs F in MPa.")
        if self.rule in RULES and RULES[self.rule].crack == "always":
            raise InputError(
                f"the {self.rule} rule needs a crack point, which a member's end does not have; "
                "use another, such as bilinear."
            )
        self.end_spring(1.0, 1.0)
        return self

    @property
    def outline(self) -> Shape | None:
        """The sizes of the shape in m, if the section has one."""
        return parse_shape(self.shape) if self.shape else None

    @property
    def bending_stiffness(self) -> float:
        """EI in kN·m², with the `stiffness_factor`."""
        inertia = shape.inertia if (shape := self.outline) else self.inertia or 0.0
        return steel.YOUNGS_MODULUS * _KN_PER_M2 * inertia * self.stiffness_factor

    @property
    def shear_stiffness(self) -> float:
        """G·As in kN, which is infinite without a shape."""
        area = shape.shear_area if (shape := self.outline) else float("inf")
        return steel.SHEAR_MODULUS * _KN_PER_M2 * area

    @property
    def axial_stiffness(self) -> float:
        """EA in kN, or 0 if no area is known."""
        area = shape.area if (shape := self.outline) else self.area or 0.0
        return steel.YOUNGS_MODULUS * _KN_PER_M2 * area

    @property
    def strength(self) -> float:
        """Mp in kN·m, with the `strength_factor`."""
        if shape := self.outline:
            moment = (self.yield_strength or 0.0) * _KN_PER_M2 * shape.plastic_modulus
            return moment * self.strength_factor
        return (self.plastic_moment or 0.0) * self.strength_factor

    def end_spring(self, moment: float, rotation: float) -> Spring:
        """Return a spring with the ends' rule, which yields at a moment (kN·m) and a rotation."""
        usual = 0.0 if self.rule == "elastic" else 0.02
        with as_stored(self.rule not in RULES):  # only a section from a results file can be so
            return Spring(
                rule=self.rule,
                yield_force=moment,
                yield_drift=rotation,
                post_yield=usual if self.post_yield is None else self.post_yield,
                **self.model_extra or {},
            )


class Sections(Mapping[str, Section]):
    """A frame's sections by name. Like the rest of a model, it cannot be changed."""

    def __init__(self, given: object = None) -> None:
        if not isinstance(given, Mapping | None):
            raise InputError("write each section as a table [section.NAME].")
        self._by_name: dict[str, Section] = {}
        for name, item in (given or {}).items():
            with at(f"section {name}"):
                if not isinstance(item, Section | Mapping):
                    raise InputError(f"it must be a table of keys, such as shape, not {item!r}.")
                self._by_name[str(name)] = item if isinstance(item, Section) else Section(**item)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> core_schema.CoreSchema:
        as_dict = core_schema.plain_serializer_function_ser_schema(dict)
        return core_schema.is_instance_schema(cls, serialization=as_dict)

    def updated(self, changes: Mapping[str, object]) -> "Sections":
        """Return a copy with further sections, where a dict changes only the keys that it names."""
        changed: dict[str, object] = dict(self)
        for name, item in changes.items():
            with at(f"section {name}"):
                if name in self and isinstance(item, Mapping):
                    changed[name] = self[name].replace(**item)
                else:
                    changed[name] = item
        return Sections(changed)

    def __getitem__(self, name: str) -> Section:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __hash__(self) -> int:
        return hash(frozenset(self._by_name.items()))

    def __repr__(self) -> str:
        return repr(self._by_name)
