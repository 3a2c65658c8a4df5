"""The base of every checked input: units on the way in, and errors in the user's terms."""

from functools import partial
from typing import Annotated, Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from .errors import InputError, unknown
from .units import is_bare, plain, quantity


def measured(kind: str | None) -> BeforeValidator:
    """Return a validator that takes a bare number, or a string with a unit of this kind."""
    return BeforeValidator(partial(quantity, kind=kind))


def _velocity(given: object) -> float:
    """Return a velocity, refusing a bare number so large that it was surely meant as kine."""
    velocity = quantity(given, "velocity")
    if is_bare(given) and velocity > 5:
        raise InputError(
            f'a bare {velocity:g} is {velocity:g} m/s; for cm/s write "{velocity:g} kine".'
        )
    return velocity


Number = Annotated[float, measured(None)]
Positive = Annotated[float, Field(gt=0), measured(None)]
Length = Annotated[float, Field(gt=0), measured("length")]
Force = Annotated[float, Field(gt=0), measured("force")]
Stiffness = Annotated[float, Field(gt=0), measured("stiffness")]
Time = Annotated[float, Field(gt=0), measured("time")]
Velocity = Annotated[float, Field(gt=0), BeforeValidator(_velocity)]

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


class Checked(BaseModel):
    """Frozen input whose constructor raises InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def __init__(self, /, **given: Any) -> None:
        keys = self._keys()
        for key in given:
            if key not in keys:
                raise unknown("key", key, keys)
        try:
            super().__init__(
                **self._prepare({k: self._tidied(k, v) for k, v in given.items() if v is not None})
            )
        except ValidationError as error:
            raise _explain(error.errors()[0]) from None

    @classmethod
    def _keys(cls) -> list[str]:
        return list(cls.model_fields)

    @classmethod
    def _tidied(cls, key: str, item: Any) -> Any:
        """Let a choice be typed in any case or width, and a numbered one as text."""
        if not isinstance(item, str) or key not in cls.model_fields:
            return item
        kind = cls.model_fields[key].annotation
        if key != "rule" and Literal not in map(get_origin, (kind, *get_args(kind))):
            return item
        choice = plain(item).strip().lower()
        return int(choice) if choice.isdecimal() else choice

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Turn the other ways of saying a thing into fields."""
        return given

    def replace(self, **changes: Any) -> Self:
        """Return a checked copy with some fields changed; None restores a default."""
        return type(self)(**{**dict(self), **changes})


def _explain(problem: Any) -> InputError:
    place: list[str] = []
    for part in problem["loc"]:
        if isinstance(part, int) and place:
            place[-1] = f"{place[-1].removesuffix('s')} {part + 1}"
        else:
            place.append(str(part))
    context, found = problem.get("ctx", {}), problem["input"]
    if isinstance(context.get("error"), InputError):
        return InputError(context["error"].cause, *place, *context["error"].place)
    key = place.pop() if place else "the input"
    if problem["type"] == "missing":
        return InputError(f"{key} is missing; add it.", *place)
    for bound, words in _BOUNDS.items():
        if bound in context:
            return InputError(f"{key} must be {words} {context[bound]:g}, not {found}.", *place)
    if problem["type"] == "model_type":
        return InputError(f"{key} must be a table of keys, not {found!r}.", *place)
    demand = problem["msg"].replace("Input should", "must").replace("valid tuple", "list")
    return InputError(f"{key} {demand}, not {found!r}.", *place)
