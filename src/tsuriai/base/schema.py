"""The base of every checked input: units on the way in, and errors in the user's terms."""

from collections.abc import Callable, Mapping
from functools import cache, partial, wraps
from typing import Annotated, Any, Literal, Self, TypeVar, cast, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from .errors import InputError, at, unknown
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
NonNegative = Annotated[float, Field(ge=0), measured(None)]

Quantity = float | str  # a number in kN, m, t and s, or text with its unit
Keys = Mapping[str, object]  # a table of a model file

_Constructor = TypeVar("_Constructor", bound=Callable[..., None])
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


class Checked(BaseModel):
    """Frozen input whose constructor raises InputError.

    A field with `exclude=True` is no key: `_prepare` works it out from the keys.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def __init__(self, /, **given: object) -> None:
        self._refuse_unknown_keys(given)
        choices = self._choices()
        stated = {
            key: _tidied(item) if key in choices else item
            for key, item in given.items()
            if item is not None
        }
        try:
            super().__init__(**self._prepare(stated))
        except ValidationError as error:
            raise _explain(error.errors()[0]) from None

    @classmethod
    def _refuse_unknown_keys(cls, given: Keys) -> None:
        keys = cls._keys()
        for key in given:
            if key not in keys:
                raise unknown("key", key, keys)

    @classmethod
    def _built(cls, /, **given: object) -> Self:
        """Return a checked object, without the warnings that a public constructor may add."""
        built = cls.__new__(cls)
        Checked.__init__(built, **given)
        return built

    @classmethod
    @cache
    def _stated_fields(cls) -> tuple[str, ...]:
        return tuple(key for key, field in cls.model_fields.items() if not field.exclude)

    @classmethod
    def _keys(cls) -> list[str]:
        """Return the keys that the constructor takes."""
        return list(cls._stated_fields())

    @classmethod
    @cache
    def _choices(cls) -> frozenset[str]:
        """Return the keys whose value is one of a few names or numbers."""
        return frozenset(
            key
            for key, field in cls.model_fields.items()
            if key == "rule"
            or Literal in map(get_origin, (field.annotation, *get_args(field.annotation)))
        )

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Turn the other ways of saying a thing into fields."""
        return given

    def _warn_of_doubts(self) -> None:
        """Warn of doubtful values. The public constructor calls it."""

    def replace(self, **changes: object) -> Self:
        """Return a checked copy with some keys changed.

        Parameters
        ----------
        **changes
            Any keys of the constructor. None restores a key's default. A dict in place of a
            nested table changes only the keys that it names: `damping={"ratio": 0.05}` keeps the
            damping's `model` and `springs`.
        """
        given = {key: getattr(self, key) for key in self._stated_fields()}
        given |= self.model_extra or {}
        for key, change in changes.items():
            table = given.get(key)
            if isinstance(table, Checked) and isinstance(change, Mapping):
                with at(key):
                    given[key] = table.replace(**change)
            else:
                given[key] = change
        return self._built(**given)


class Extensible(Checked):
    """Checked input with more keys than its fields: those that rules or laws declare elsewhere.

    Such a key reads as an attribute, which is None where it was not stated.
    """

    model_config = ConfigDict(extra="allow")

    @classmethod
    def _declared_keys(cls) -> list[str]:
        raise NotImplementedError

    @classmethod
    def _keys(cls) -> list[str]:
        return [*cls._stated_fields(), *cls._declared_keys()]

    def __getattr__(self, key: str) -> float | None:
        if not key.startswith("_") and key in (*(self.model_extra or ()), *self._declared_keys()):
            return (self.model_extra or {}).get(key)
        raise AttributeError(f"a {type(self).__name__} has no attribute {key!r}")


def keywords(declaration: _Constructor) -> _Constructor:
    """Make a Checked class's constructor from a declaration of its keywords.

    `help` and type checkers see the declaration. The call goes to `Checked`, so that a missing or
    misspelt key is an InputError with advice.
    """

    @wraps(declaration)
    def constructor(self: Checked, /, **given: object) -> None:
        Checked.__init__(self, **given)
        self._warn_of_doubts()

    constructor.__doc__ = "Take the keys that the class describes. Bad input raises InputError."
    return cast(_Constructor, constructor)


def _tidied(choice: object) -> object:
    """Let a choice be typed in any case or width, and a numbered one as text."""
    if not isinstance(choice, str):
        return choice
    text = plain(choice).strip().lower()
    return int(text) if text.isdecimal() else text


def _explain(problem: ErrorDetails) -> InputError:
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
