"""The keys that a hysteresis rule or a viscous law declares for itself."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeVar

import numpy as np

from ..base.errors import InputError, at, numbers
from ..base.results import FloatArray
from ..base.units import quantity

Material = tuple[str, list[float]]  # an OpenSees uniaxialMaterial's name, and its arguments

_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Parameter:
    """A key of a rule's springs. Its value has no unit, so that it holds at any strength.

    Parameters
    ----------
    default : float, optional
        Its value where a spring does not state it. Without one, every spring must state it.
    least, most : float, optional
        The least and the greatest value allowed.
    above, below : float, optional
        Bounds that are not allowed themselves.
    fit : (float, float), optional
        The range that a fit to a cyclic test searches; by default from `least` to `most`.
    japanese : str, optional
        Its name in Japanese tables.
    """

    default: float | None = None
    _: KW_ONLY
    least: float | None = None
    most: float | None = None
    above: float | None = None
    below: float | None = None
    fit: tuple[float, float] | None = None
    japanese: str | None = None

    def __post_init__(self) -> None:
        if self.fit is None and self.least is not None and self.most is not None:
            object.__setattr__(self, "fit", (self.least, self.most))

    def checked(self, key: str, given: object) -> FloatArray:
        """Return a value, or an array of them, refusing any outside the bounds."""
        values = numbers(key, given, above=self.above, least=self.least, below=self.below)
        if np.max(values) > (most := math.inf if self.most is None else self.most):
            raise InputError(f"{key} must be at most {most:g}, not {np.max(values):g}.")
        return values

    def read(self, key: str, given: object, kind: str | None = None) -> float:
        """Return one value as a model states it, in a unit of this kind if it has one."""
        with at(key):
            value = quantity(given, kind)
        return float(self.checked(key, value))


def as_parameters(declared: Mapping[str, "Parameter | float | None"]) -> dict[str, Parameter]:
    """Return declarations in which a bare number, which is a default, has become a `Parameter`."""
    parameters = {}
    for key, item in declared.items():
        parameter = item if isinstance(item, Parameter) else Parameter(item)
        if parameter.default not in (None, math.inf):
            with at("its default"):
                parameter.read(key, parameter.default)
        parameters[key] = parameter
    return parameters


def showing_keys(keys: Iterable[str]) -> Callable[[_Function], _Function]:
    """Have `help` and editors show these keys in place of a function's `**parameters`."""

    def show(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *named, rest = signature.parameters.values()
        own = [rest.replace(name=key, kind=rest.KEYWORD_ONLY, default=None) for key in keys]
        vars(function)["__signature__"] = signature.replace(parameters=[*named, *own])
        return function

    return show
