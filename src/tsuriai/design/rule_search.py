"""The search for the spring of one rule that follows a test's force and loop areas."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from tsuriai_kernels.layout import ModelSpring

from ..base.errors import InputError
from ..base.results import FloatArray
from ..response.elements import set_skeletons
from ..response.loops import loop
from ..structure.parameter import Parameter
from ..structure.rules import Rule
from ..structure.spring import Spring
from .measured_loops import MeasuredLoops

_UNUSABLE = 10.0  # the error of a trial that is no spring

Keys = Mapping[str, float]


class Range(NamedTuple):
    """Where a key is sought: in even steps below `fine`, and in even ratios above."""

    low: float
    high: float
    fine: float

    def at(self, share: FloatArray) -> FloatArray:
        """Return the values at shares of the way from `low` to `high`."""
        first, last = np.arcsinh(self.low / self.fine), np.arcsinh(self.high / self.fine)
        return np.clip(self.fine * np.sinh(first + share * (last - first)), self.low, self.high)


def _range_of(parameter: Parameter) -> Range:
    """Return the declared range, or else a wide one about the default, within what is allowed."""
    if parameter.fit:
        low, high = parameter.fit
        return Range(low, high, min(abs(low), abs(high)) if low * high > 0 else high - low)
    default = abs(parameter.default or 0)
    size = default if 0 < default < np.inf else 0.1
    reach = 30 * size if 0 < default < np.inf else 10.0 if parameter.default == 0 else 1000.0
    lows = (
        -reach,
        parameter.least,
        None if parameter.above is None else parameter.above + 1e-3 * size,
    )
    highs = (
        reach,
        parameter.most,
        None if parameter.below is None else parameter.below - 1e-3 * size,
    )
    return Range(
        max(x for x in lows if x is not None), min(x for x in highs if x is not None), size / 3
    )


class Found(NamedTuple):
    """The best trial so far: each free key's share of its range, and the error."""

    shares: dict[str, float]
    error: float


class Search:
    """Trials of one rule. The keys `held` keep their values, and the others have `ranges`.

    A trial has a unit strength. Its forces go with the strength, so the best strength follows in
    closed form, unless a stated `crack_force` (kN) settles it.
    """

    def __init__(
        self, test: MeasuredLoops, rule: Rule, held: Keys, crack_force: float | None
    ) -> None:
        self.test, self.rule, self.held, self.crack_force = test, rule, held, crack_force
        reach = float(np.abs(test.path).max())
        ranges = {
            "yield_drift": Range(reach / 1000, 1.5 * reach, reach / 100),
            "post_yield": Range(-0.9 if rule.falls else 0.0, 0.95, 0.01),
            "crack_ratio": Range(0.02, 0.95, 1.0),
            "yield_stiffness_ratio": Range(0.02, 0.98, 0.1),
            **{key: _range_of(each) for key, each in rule.parameters.items()},
        }
        if "crack_drift" in held:
            del ranges["yield_stiffness_ratio"]
        self.ranges = {key: each for key, each in ranges.items() if key not in held}
        self._path, self._unit = test.path[test.rows], test.weighted(np.zeros((1, len(test.rows))))

    def _keys(self, shares: FloatArray) -> dict[str, FloatArray]:
        keys = {key: np.full(len(shares), item) for key, item in self.held.items()}
        keys |= {
            key: each.at(share)
            for (key, each), share in zip(self.ranges.items(), shares.T, strict=True)
        }
        crack = keys["crack_ratio"]
        if "crack_drift" in keys:
            secant_share = keys.pop("crack_drift") / (crack * keys["yield_drift"])
            keys["yield_stiffness_ratio"] = np.minimum(secant_share, 0.98)
        steepest = (1 - crack) / (1 - crack * keys["yield_stiffness_ratio"])
        return keys | {"post_yield": np.minimum(keys["post_yield"], 0.99 * steepest)}

    def _unit_forces(self, shares: FloatArray) -> FloatArray:
        """Return the trials' forces, which are NaN for those that the rule refuses or fails on."""
        from tsuriai_kernels.elements.paths import drive_springs
        from tsuriai_kernels.elements.springs import new_springs

        keys, records = self._keys(shares), ModelSpring.array(len(shares))
        faults = set_skeletons(
            records,
            self.rule.name,
            stiffness=1 / (keys["yield_drift"] * keys["yield_stiffness_ratio"]),
            yield_force=1.0,
            post_yield=keys["post_yield"],
            crack_ratio=keys["crack_ratio"],
            yield_stiffness_ratio=keys["yield_stiffness_ratio"],
            own=[keys[key] for key in self.rule.parameters],
        )
        forces = np.empty((len(shares), len(self._path)))
        try:
            drive_springs(records, self._path, new_springs(1), forces)
        except InputError:
            if len(shares) == 1:
                return np.full_like(forces, np.nan)
            return np.vstack([self._unit_forces(one[None]) for one in shares])
        forces[np.flatnonzero(np.array(faults, bool))] = np.nan
        return forces

    def _errors(self, shares: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the trials' weighted errors, a row each, and their strengths."""
        effect = self.test.weighted(self._unit_forces(shares)) - self._unit
        if self.crack_force:
            strength = self.crack_force / self._keys(shares)["crack_ratio"]
        else:
            with np.errstate(invalid="ignore"):
                strength = np.einsum("ij,j->i", effect, -self._unit[0]) / np.einsum(
                    "ij,ij->i", effect, effect
                )
        errors = effect * strength[:, None] + self._unit
        errors[~(strength > 0) | np.isnan(errors[:, -1])] = _UNUSABLE
        return errors, strength

    def anywhere(self, seed: int) -> Found:
        """Search the whole of the ranges, by differential evolution."""
        from scipy.optimize import differential_evolution

        def error(shares: FloatArray) -> FloatArray:
            errors = self._errors(shares.T)[0]
            return np.sqrt(np.einsum("ij,ij->i", errors, errors))

        yielding = np.random.default_rng(seed).uniform(0, 0.85, (32, len(self.ranges)))
        if np.isnan(self._unit_forces(yielding)).all():  # the rule is at fault, so let it say how
            self.spring(dict(zip(self.ranges, yielding[0], strict=True)))
        found = differential_evolution(
            error,
            [(0, 1)] * len(self.ranges),
            seed=seed,
            vectorized=True,
            updating="deferred",
            polish=False,
            popsize=8,
            maxiter=25,
            tol=0.02,
            atol=1e-3,
        )
        return self.near(dict(zip(self.ranges, found.x, strict=True)))

    def near(self, start: Keys) -> Found:
        """Return the least error near some shares, by least squares."""
        from scipy.optimize import least_squares

        def slopes(shares: FloatArray) -> FloatArray:
            steps = np.where(shares > 0.5, -1e-6, 1e-6)
            errors = self._errors(np.vstack([shares, shares + np.diag(steps)]))[0]
            return (errors[1:] - errors[0]).T / steps

        found = least_squares(
            lambda shares: self._errors(shares[None])[0][0],
            [start[key] for key in self.ranges],
            slopes,
            bounds=(0, 1),
            ftol=1e-4,
            max_nfev=40,
        )
        return Found(dict(zip(self.ranges, found.x, strict=True)), float(np.sqrt(2 * found.cost)))

    def values(self, shares: Keys) -> dict[str, float]:
        """Return the value of each key of a trial."""
        row = np.array([[shares[key] for key in self.ranges]])
        return {key: float(item[0]) for key, item in self._keys(row).items()}

    def holding(self, key: str, item: float) -> "Search":
        """Return this search with one more key held at a value."""
        return Search(self.test, self.rule, {**self.held, key: item}, self.crack_force)

    def spring(self, shares: Keys) -> Spring:
        """Return a trial as a spring, to six digits.

        A test may turn exactly at a corner, and a spring that has only just passed it goes on
        quite differently. So the corners are rounded up where that follows the test better.
        """
        ends = {key: round(share) for key, share in shares.items() if not 1e-6 < share < 1 - 1e-6}
        nearest, above = (self._rounded({**shares, **ends}, times) for times in (1, 1 + 1e-5))
        return above if self._error_of(above) < self._error_of(nearest) - 1e-3 else nearest

    def _error_of(self, spring: Spring) -> float:
        return float(np.linalg.norm(self.test.weighted(loop(spring, self._path).force[None])))

    def _rounded(self, shares: Keys, on_drifts: float) -> Spring:
        keys, row = self.values(shares), np.array([[shares[key] for key in self.ranges]])
        keys["yield_force"] = abs(np.nan_to_num(self._errors(row)[1][0], nan=1.0))
        keys["yield_drift"] *= on_drifts
        crack, stiffness_ratio = keys.pop("crack_ratio"), keys.pop("yield_stiffness_ratio")
        if crack:
            keys["crack_force"] = crack * keys["yield_force"]
            keys["crack_drift"] = crack * stiffness_ratio * keys["yield_drift"]
        stated: dict[str, Any] = {
            key: float(f"{item:.6g}") for key, item in keys.items() if np.isfinite(item)
        }
        return Spring(rule=self.rule.name, **stated)
