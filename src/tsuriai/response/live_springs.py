"""Springs that follow their rules in plain Python, for a static analysis that turns few corners."""

import copy
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from tsuriai_kernels.elements.branches import reach
from tsuriai_kernels.elements.rule_code import RuleCode
from tsuriai_kernels.elements.rule_turner import NOT_FINITE, raising, rule_turner

from ..base.results import FloatArray
from ..structure.rules import rule_named
from ..structure.spring import Spring, figures
from .compiled_rules import RuleFault, address_of


def _turner(name: str) -> Callable[[Any, float, float], None]:
    rule = rule_named(name)
    turn, fail = rule.turn, raising(partial(RuleFault, name))
    if not rule.built_in:
        address_of(name)  # so that a rule that a time history would refuse is refused alike
        turn = RuleCode(turn).function
    return rule_turner(turn, fail, not rule.built_in, rule.reads("work"))


def _at_rest(spring: Spring) -> Any:
    """Return a spring on its elastic line, as its rule sees it."""
    live, rule = figures(spring), rule_named(spring.rule)
    corner = live.crack_drift or live.yield_drift
    live.peak_drift, live.peak_force = [corner] * 2, [live.crack_force or live.yield_force] * 2
    live.slope, live.low, live.high = live.stiffness, -corner, corner
    for name in ("offset", "direction", "corners", "work", "corner_drift", *rule.state):
        setattr(live, name, 0.0)
    for name in rule.state_by_side:
        setattr(live, name, [0.0, 0.0])
    return live


class LiveSprings:
    """Springs on their present branches, whose slopes and ends are kept as arrays."""

    def __init__(self, springs: Sequence[Spring]) -> None:
        self._rules = [spring.rule for spring in springs]
        self._turners = {name: _turner(name) for name in set(self._rules)}
        alike = {key: _at_rest(spring) for key, spring in {id(s): s for s in springs}.items()}
        self._live = [alike[id(spring)] for spring in springs]  # each is copied before it turns
        self._before: dict[int, tuple[float, Any]] = {}
        branches = [(live.slope, live.low, live.high, 0.0) for live in self._live]
        self._branches = np.array(branches).T.copy()
        self.slope, self._low, self._high, self._direction = self._branches

    def room(self, deformation: FloatArray, rate: FloatArray) -> FloatArray:
        """Return how long each branch holds at these rates of deformation."""
        ahead = np.where(rate > 0, self._high, self._low) - deformation
        room = np.divide(ahead, rate, out=np.full(len(rate), np.inf), where=rate != 0)
        return np.where(self._direction * rate < 0, 0.0, np.maximum(room, 0.0))

    def turn(self, index: int, deformation: float, direction: float) -> float:
        """Put a spring on the branch that follows in `direction`; return where that one begins.

        A turn that the spring has not moved on from was only a trial, and is undone first.
        """
        corner = direction * reach(self._live[index], deformation, direction)
        turned_at, before = self._before.get(index, (np.nan, None))
        live = before if turned_at == corner else self._live[index]
        self._before[index] = corner, live
        live = self._live[index] = copy.copy(live)
        vars(live).update({k: own.copy() for k, own in vars(live).items() if isinstance(own, list)})
        try:
            self._turners[self._rules[index]](live, corner, direction)
        except (ZeroDivisionError, OverflowError):
            ductility = corner / live.yield_drift
            raise RuleFault(self._rules[index], NOT_FINITE, corner, ductility) from None
        self._branches[:, index] = live.slope, live.low, live.high, live.direction
        return corner
