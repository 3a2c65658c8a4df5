"""What a study varies, and the building that each set of values makes."""

import math
from typing import Any, Literal, Self

import numpy as np
from pydantic import model_validator

from ..base.errors import InputError, at, number, unknown
from ..base.schema import Checked, Number, Positive
from ..base.units import quantity
from ..structure.building import Building, Storey
from ..structure.spring import Spring, rule_named, stretched, with_rule

NAMES = ("strength", "stiffness", "damper_share", "weak_storey", "weak_factor", "rule", "damping")
_MOST_CASES = 10_000_000


class Distribution(Checked):
    """uniform (low, high), lognormal (median, dispersion), or choice (values)."""

    distribution: Literal["uniform", "lognormal", "choice"]
    low: Number | None = None
    high: Number | None = None
    median: Positive | None = None
    dispersion: Positive | None = None
    values: list[Any] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        keys = {"uniform": ["low", "high"], "lognormal": ["median", "dispersion"]}
        needed = keys.get(self.distribution, ["values"])
        if self.model_fields_set != {"distribution", *needed} or self.values == []:
            raise InputError(f"a {self.distribution} distribution takes {' and '.join(needed)}.")
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise InputError("low must be below high.")
        return self

    def draw(self, name: str, count: int, seed: int) -> Any:
        """Return `count` values. Each parameter has its own stream, which no other moves."""
        generator = np.random.default_rng([seed, NAMES.index(name)])
        if self.values:
            return generator.choice(_listed(name, self.values), count)
        if name in ("rule", "weak_storey"):
            raise InputError('only the distribution "choice" suits it.')
        if self.median and self.dispersion:
            return self.median * generator.lognormal(0, self.dispersion, count)
        return generator.uniform(self.low or 0, self.high or 0, count)


def _listed(name: str, given: Any) -> Any:
    values = given if isinstance(given, list) else [given]
    if not values:
        raise InputError("the list is empty.")
    return np.array([rule_named(v).name if name == "rule" else quantity(v) for v in values])


def draw_cases(parameters: dict[str, Any], samples: int | None, seed: int) -> dict[str, Any]:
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
    if math.prod(shape) > _MOST_CASES:
        raise InputError(f"{math.prod(shape):,} buildings are past the limit of {_MOST_CASES:,}.")
    places = np.unravel_index(np.arange(math.prod(shape)), shape)
    cases = {name: grid[name][place] for name, place in zip(grid, places, strict=False)}
    for name, distribution in random.items():
        with at(name):
            cases[name] = distribution.draw(name, math.prod(shape), seed)
    return cases


def _with_damper_share(storey: Storey, share: float) -> Storey:
    """Divide the storey's strength anew, keeping both yield drifts."""
    frame, damper = storey.frame, storey.damper
    if not (frame.yield_force and frame.yield_drift):
        raise InputError("damper_share needs a frame with a yield point.")
    total = frame.yield_force + ((damper.yield_force or 0) if damper else 0)
    # A storey with no damper is given one that yields at a fifth of the frame's drift.
    damper = damper or Spring(rule="bilinear", yield_force=total, yield_drift=frame.yield_drift / 5)
    return storey.replace(
        frame=stretched(frame, (1 - share) * total / frame.yield_force, 1),
        damper=stretched(damper, share * total / (damper.yield_force or total), 1)
        if share
        else None,
    )


def varied(base: Building, case: dict[str, Any]) -> Building:
    """Return the base building with one case's values."""
    stiffness = number("stiffness", case.get("stiffness", 1), above=0)
    strength = np.full(len(base.storeys), number("strength", case.get("strength", 1), above=0))
    if "weak_storey" in case:
        if case["weak_storey"] not in range(1, len(strength) + 1):
            raise InputError(f"weak_storey must be a storey from 1 to {len(strength)}.")
        strength[int(case["weak_storey"]) - 1] *= number(
            "weak_factor", case["weak_factor"], above=0
        )
    storeys = []
    for storey, factor in zip(base.storeys, strength.tolist(), strict=True):
        if "damper_share" in case:
            share = number("damper_share", case["damper_share"], least=0, below=1)
            storey = _with_damper_share(storey, share)
        frame = with_rule(storey.frame, case["rule"]) if "rule" in case else storey.frame
        damper = storey.damper and stretched(storey.damper, factor, factor / stiffness)
        storeys.append(
            storey.replace(frame=stretched(frame, factor, factor / stiffness), damper=damper)
        )
    with at("damping"):
        damping = base.damping.replace(ratio=case.get("damping", base.damping.ratio))
    return base.replace(storeys=storeys, damping=damping)
