"""Every hysteresis rule fitted to a test, and ranked with a preference for the simpler."""

import math
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError, warn
from ..base.phrases import Phrase
from ..base.results import Result, value
from ..response.loops import loop
from ..structure.rules import RULES, Rule
from ..structure.spring import Spring, parameters
from .measured_loops import MeasuredLoops
from .rule_search import Found, Search

# One rule can mimic another, so each fitted key must lower the error by this share of itself.
PRICE_OF_A_KEY = 0.03
_AS_GOOD_AS_EXACT = 0.002  # added to every error before two are compared

# Clough's rule differs from Takeda's in inner loops alone, which few tests have. Where the two are
# this close, the usual rule of concrete is named. So is a built-in rule before its likeness.
_TIE = 0.01

_FINALISTS = 4  # rules that are searched twice more
_SCORE = attrgetter("score")
_NO_CRACK = {"crack_ratio": 0.0, "yield_stiffness_ratio": 1.0}


@dataclass(frozen=True)
class RuleMisfit(Result):
    """How well one rule, with its best skeleton and keys, follows a test."""

    rule: str = value("", "The rule's name.")
    force_error: float = value("", "The root-mean-square error of the force, over the test's.")
    misfit: float = value("", "The root-mean-square error of the loop areas, over the test's.")
    work_ratio: float = value("", "The rule's work along the whole test, over the test's.")
    unloading_exponent: float | None = value("", "The fitted exponent, if the rule has one.")
    slip_exponent: float | None = value("", "Likewise.")
    spring: Spring = value("", "The fitted spring, with all its keys.")


class Crack(NamedTuple):
    """A stated crack force in kN, and the drift in m at which the envelope reaches it."""

    force: float
    drift: float


class _Fit(NamedTuple):
    score: float
    spring: Spring


def _score(error: float, keys: int) -> float:
    return math.log(error + _AS_GOOD_AS_EXACT) + PRICE_OF_A_KEY * keys


def _toward_default(search: Search, found: Found, key: str, default: float) -> tuple[Search, Found]:
    """Hold a key as near to its default as its price allows: the test settles it no better."""
    near, far, allowed = search.values(found.shares)[key], default, _score(found.error, 1)
    for _ in range(5):
        between = search.holding(key, (near + far) / 2)
        refitted = between.near(found.shares)
        if _score(refitted.error, 0) <= allowed:
            search, found, near = between, refitted, between.held[key]
        else:
            far = between.held[key]
    return search, found


def _simplified(search: Search, found: Found, crack: Crack | None) -> _Fit:
    """Put back to its default each key that does not earn its price."""
    own = search.rule.parameters
    defaults = {
        key: each.default for key, each in reversed(own.items()) if each.default is not None
    }
    if "post_yield" in search.ranges:
        defaults["post_yield"] = 0.0
    if crack and search.crack_force:
        defaults["crack_drift"] = crack.drift
    for key, default in defaults.items():
        simpler = search.holding(key, default)
        refitted = simpler.near(found.shares)
        if _score(refitted.error, 0) <= _score(found.error, 1):
            search, found = simpler, refitted
    is_second = search.rule.name == "clough" or not search.rule.built_in
    score = _score(found.error, len(search.ranges)) + _TIE * is_second
    for key, default in defaults.items():
        if key in own and key in search.ranges and 0 < abs(default) < math.inf:
            search, found = _toward_default(search, found, key, default)
    return _Fit(score, search.spring(found.shares))


def _best_of(rule: Rule, test: MeasuredLoops, crack: Crack | None, seed: int) -> _Fit:
    """Return a rule's best spring, with a crack point or without."""
    if rule.name == "elastic":
        drift, force = test.path[test.rows], test.force[test.rows]
        stiffness = float(f"{abs(force @ drift) / (drift @ drift):.6g}")
        error = float(np.linalg.norm(test.weighted(stiffness * drift[None])))
        return _Fit(_score(error, 0), Spring(rule="elastic", stiffness=stiffness))
    held = {} if rule.reads("post_slope", "post_yield") else {"post_yield": 0.0}
    searches = []
    if rule.crack != "never":
        searches.append(Search(test, rule, held, crack.force if crack else None))
    if rule.crack == "never" or (rule.crack == "optional" and not crack):
        searches.append(Search(test, rule, held | _NO_CRACK, None))
    return min((_simplified(each, each.anywhere(seed), crack) for each in searches), key=_SCORE)


def _judged(spring: Spring, test: MeasuredLoops) -> RuleMisfit:
    """Return a spring's errors over the whole test."""
    response, rows = loop(spring, test.path), np.union1d(test.moving, test.starts)
    in_force, areas, work = test.errors(response.force[None, rows], rows)
    return RuleMisfit(
        rule=spring.rule,
        force_error=float(np.linalg.norm(in_force)),
        misfit=float(np.linalg.norm(areas)),
        work_ratio=1 + work.item() if test.work > test.least_work else np.nan,
        unloading_exponent=parameters(spring).get("unloading_exponent"),
        slip_exponent=parameters(spring).get("slip_exponent"),
        spring=spring,
    )


def rank_rules(test: MeasuredLoops, crack: Crack | None) -> tuple[RuleMisfit, ...]:
    """Fit every rule. The best comes first, and the same test always gives the same springs."""
    fits = []
    for rule in RULES.values():
        try:
            fits.append(_best_of(rule, test, crack, seed=0))
        except InputError as error:
            if rule.built_in:
                raise
            warn(Phrase("the {rule} rule is left out of the fit: {why}", rule=rule.name, why=error))
    fits.sort(key=_SCORE)
    for place, fit in enumerate(fits[:_FINALISTS]):  # a search may end in the wrong valley
        again = (_best_of(RULES[fit.spring.rule], test, crack, seed) for seed in (1, 2))
        fits[place] = min(fit, *again, key=_SCORE)
    return tuple(_judged(fit.spring, test) for fit in sorted(fits, key=_SCORE))
