"""Which hysteresis rule, with which exponents, gives back the energy of a test's loops."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ..base.results import FloatArray, IntArray, Result, hidden_field, value
from ..response.loops import loop
from ..structure.rules import RULES, Rule
from ..structure.spring import Spring, parameters, with_rule

# Where the search for each exponent starts. The first and last values are its bounds.
_UNLOADING_EXPONENTS = np.linspace(0, 1, 11)
_SLIP_EXPONENTS = np.array([0, 0.5, 1, 2, 3, 4.5, 6])

# One rule can mimic another, so an exponent that leaves its default must earn this much misfit.
PRICE_OF_AN_EXPONENT = 0.005
_NEAR_DEFAULT = 0.05

# Clough's rule differs from Takeda's in inner loops alone, which few tests have. Where the two are
# this close, the usual rule of concrete is named.
_TIE = 0.001


@dataclass(frozen=True)
class RuleMisfit(Result):
    """How well one rule, with its best exponents, gives back a test's loops."""

    rule: str = value("", "The rule's name.")
    misfit: float = value("", "The root-mean-square error of the loop areas, over the test's.")
    work_ratio: float = value("", "The rule's work along the whole test, over the test's.")
    unloading_exponent: float | None = value("", "The fitted exponent, if the rule has one.")
    slip_exponent: float | None = value("", "Likewise.")
    spring: Spring = hidden_field("The skeleton with this rule and these exponents.")


@dataclass(frozen=True)
class MeasuredLoops:
    """A test's path of drifts, the samples at which its cycles start, and their areas."""

    path: FloatArray
    starts: IntArray
    areas: FloatArray
    work: float

    def errors(self, spring: Spring) -> FloatArray:
        """Return the error of each loop's area under a spring, scaled to a norm of the misfit."""
        areas = np.diff(loop(spring, self.path).cumulative_work[self.starts])
        return (areas - self.areas) / np.linalg.norm(self.areas)


def _with_best_exponents(spring: Spring, rule: Rule, test: MeasuredLoops) -> Spring:
    from scipy.optimize import least_squares

    grids = {}
    if "unloading_exponent" in rule.parameters:
        grids["unloading_exponent"] = _UNLOADING_EXPONENTS
    if "slip_exponent" in rule.parameters:
        grids["slip_exponent"] = _SLIP_EXPONENTS
    if not grids:
        return spring

    def trial(values: FloatArray) -> Spring:
        return spring.replace(**dict(zip(grids, values.tolist(), strict=True)))

    def errors(values: FloatArray) -> FloatArray:
        return test.errors(trial(values))

    starts = np.array(list(product(*grids.values())))
    start = min(starts, key=lambda values: float(np.linalg.norm(errors(values))))
    bounds = starts.min(axis=0), starts.max(axis=0)
    return trial(least_squares(errors, start, bounds=bounds, method="dogbox").x.round(3))


def _score(fit: RuleMisfit) -> float:
    defaults = [each.default or 0.0 for each in RULES[fit.rule].parameters.values()]
    moved = np.abs(np.subtract([*parameters(fit.spring).values()], defaults)) > _NEAR_DEFAULT
    return fit.misfit + PRICE_OF_AN_EXPONENT * moved.sum() + _TIE * (fit.rule == "clough")


def rank_rules(
    bilinear: Spring, trilinear: Spring | None, test: MeasuredLoops
) -> tuple[RuleMisfit, ...]:
    """Fit every rule that yields, on the trilinear skeleton where it can. The best comes first."""
    fits = []
    for rule in RULES.values():
        if rule.name == "elastic" or (rule.crack == "always" and not trilinear):
            continue
        if any(each.default is None for each in rule.parameters.values()):
            continue
        skeleton = bilinear if rule.crack == "never" else trilinear or bilinear
        spring = _with_best_exponents(with_rule(skeleton, rule.name), rule, test)
        fit = RuleMisfit(
            rule=rule.name,
            misfit=float(np.linalg.norm(test.errors(spring))),
            work_ratio=loop(spring, test.path).work / test.work,
            unloading_exponent=spring.unloading_exponent,
            slip_exponent=spring.slip_exponent,
            spring=spring,
        )
        fits.append(fit)
    return tuple(sorted(fits, key=_score))
