"""What a study varies, and the values that each parameter takes in each case."""

import math
from collections.abc import Mapping
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from ..base.batches import Column
from ..base.errors import InputError, at, unknown
from ..base.schema import Checked, Number, Positive
from ..base.units import quantity
from ..structure.rules.choice import choice_text

# A parameter's place here seeds its stream of random numbers, so a new one goes last.
NAMES = ("strength", "stiffness", "damper_share", "weak_storey", "weak_factor", "rule", "damping")
_MOST_CASES = 10_000_000
_KEYS = {"uniform": ["low", "high"], "lognormal": ["median", "dispersion"], "choice": ["values"]}


class Distribution(Checked):
    """A random parameter: uniform (low, high), lognormal (median, dispersion), or choice (values).

    The dispersion is the standard deviation of the logarithm.
    """

    distribution: Literal["uniform", "lognormal", "choice"]
    low: Number | None = None
    high: Number | None = None
    median: Positive | None = None
    dispersion: Positive | None = None
    values: list[object] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        needed = _KEYS[self.distribution]
        stated = {key for key, item in self if item is not None}
        if stated != {"distribution", *needed} or self.values == []:
            raise InputError(f"a {self.distribution} distribution takes {' and '.join(needed)}.")
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise InputError("low must be below high.")
        return self

    def draw(self, name: str, count: int, seed: int) -> Column:
        """Return `count` values. Each parameter has its own stream, which no other moves."""
        generator = np.random.default_rng([seed, NAMES.index(name)])
        if self.values:
            return generator.choice(_listed(name, self.values), count)
        if name in ("rule", "weak_storey"):
            raise InputError('only the distribution "choice" suits it.')
        if self.median and self.dispersion:
            return self.median * generator.lognormal(0, self.dispersion, count)
        return generator.uniform(self.low or 0, self.high or 0, count)


def _listed(name: str, given: object) -> Column:
    items = given if isinstance(given, list) else [given]
    if not items:
        raise InputError("the list is empty.")
    if name == "rule":
        return np.array([choice_text(item) for item in items])
    return np.array([quantity(item) for item in items])


def draw_cases(
    parameters: Mapping[str, object], samples: int | None, seed: int
) -> dict[str, Column]:
    """Return each parameter's value in each case: the grid of the lists, times the samples."""
    grid, random = {}, {}
    for name, given in parameters.items():
        if name not in NAMES:
            raise unknown("parameter", name, NAMES)
        with at(name):
            if isinstance(given, dict):
                random[name] = Distribution(**given)
            else:
                grid[name] = _listed(name, given)
    if bool(random) != bool(samples):
        raise InputError("samples and distributions go together; give both or neither.")
    if ("weak_storey" in parameters) != ("weak_factor" in parameters):
        raise InputError("weak_storey and weak_factor go together; give both or neither.")
    shape = (*map(len, grid.values()), samples or 1)
    count = math.prod(shape)
    if count > _MOST_CASES:
        raise InputError(f"{count:,} buildings are past the limit of {_MOST_CASES:,}.")
    places = np.unravel_index(np.arange(count), shape)
    cases = {name: grid[name][place] for name, place in zip(grid, places, strict=False)}
    for name, distribution in random.items():
        with at(name):
            cases[name] = distribution.draw(name, count, seed)
    return cases
