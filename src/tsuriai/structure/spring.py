"""A storey spring: a skeleton (骨格曲線) and a hysteresis rule (復元力特性)."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from tsuriai_kernels.elements.rules import CODES, RULES, Rule

from ..base.errors import InputError, at, unknown
from ..base.schema import Checked, Force, Length, Positive, Stiffness, measured
from ..base.units import drift_angle, quantity

Exponent = Annotated[float, Field(ge=0), measured(None)]


def rule_named(name: object) -> Rule:
    """Return the registry's entry for a rule."""
    if not isinstance(name, str) or name not in CODES:
        raise unknown("rule", name, CODES)
    return RULES[CODES[name]]


class Spring(Checked):
    """A spring in kN and m. Any value may be a string with its unit, such as "8.85 mm".

    `stiffness` may stand for the drift of the first corner, and is all that `elastic` needs.
    `post_yield` is the last slope over Qy/δy. `limit_drift` is a frame's limit, and `limit_eta`
    and `support_stiffness` (in series) belong to a damper.
    """

    rule: str
    crack_force: Force | None = None
    crack_drift: Length | None = None
    yield_force: Force | None = None
    yield_drift: Length | None = None
    stiffness: Stiffness | None = None
    post_yield: Annotated[float, Field(gt=-1), measured(None)] = 0.0
    unloading_exponent: Exponent | None = None
    slip_exponent: Exponent | None = None
    limit_drift: Length | None = None
    limit_eta: Positive | None = None
    support_stiffness: Stiffness | None = None

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        for key in ("crack_drift", "yield_drift", "limit_drift"):
            if drift_angle(given.get(key)) is not None:
                raise InputError(
                    f"{key} is an angle, which needs a storey's height; give a length."
                )
        corner = "crack" if "crack_force" in given else "yield"
        if "stiffness" in given and f"{corner}_force" in given:
            if f"{corner}_drift" in given:
                raise InputError(f"give stiffness or {corner}_drift, not both.")
            with at("stiffness"):
                stiffness = quantity(given.pop("stiffness"), "stiffness")
            if stiffness <= 0:
                raise InputError(f"stiffness must be above 0, not {stiffness:g}.")
            with at(f"{corner}_force"):
                given[f"{corner}_drift"] = (
                    abs(quantity(given[f"{corner}_force"], "force")) / stiffness
                )
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        rule = rule_named(self.rule)
        needed = ["yield_force", "yield_drift"]
        if self.rule == "elastic" and not (self.yield_force or self.yield_drift):
            needed = ["stiffness"]
        if self.crack_force or self.crack_drift or rule.crack == "always":
            if rule.crack == "never":
                raise InputError(
                    f"the {self.rule} rule has no crack point; remove it, or use trilinear."
                )
            needed += ["crack_force", "crack_drift"]
        for key in needed:
            if getattr(self, key) is None:
                raise InputError(f"{key} is missing; the {self.rule} rule needs it here.")
        for key in ("unloading_exponent", "slip_exponent"):
            if getattr(self, key) is not None and getattr(rule, key) is None:
                raise InputError(f"the {self.rule} rule has no {key}; remove it.")
        if self.rule == "elastic" and self.post_yield:
            raise InputError("the elastic rule has no post_yield; remove it.")
        if self.support_stiffness and (any(exponents(self)) or self.post_yield < 0):
            raise InputError(
                "support_stiffness needs a damper with no strength loss and no unloading or slip "
                "exponent, such as bilinear."
            )
        self._check_shape()
        return self

    def _check_shape(self) -> None:
        if not 1e-30 < self.initial_stiffness < 1e30:
            raise InputError(f"a stiffness of {self.initial_stiffness:g} kN/m cannot be meant.")
        if not (self.yield_force and self.yield_drift):
            return
        crack_force, crack_drift = self.crack_force or 0, self.crack_drift or 0
        for key, crack, limit, unit in (
            ("force", crack_force, self.yield_force, "kN"),
            ("drift", crack_drift, self.yield_drift, "m"),
        ):
            if crack >= limit:
                raise InputError(
                    f"crack_{key} ({crack:g} {unit}) must be below yield_{key} ({limit:g} {unit})."
                )
        secant = self.yield_force / self.yield_drift
        if crack_force and self.initial_stiffness <= secant:
            raise InputError(
                f"the stiffness to the crack point ({self.initial_stiffness:g} kN/m) must be above "
                f"that to the yield point ({secant:g} kN/m); check crack_drift."
            )
        most = (self.yield_force - crack_force) / (self.yield_drift - crack_drift) / secant
        if self.post_yield >= most:
            raise InputError(
                f"post_yield ({self.post_yield:g}) must be below {most:.3g}, or the spring would "
                "not soften at yield. It is a ratio: write 0.02 for 2 %."
            )

    @property
    def initial_stiffness(self) -> float:
        """K0 in kN/m."""
        force, drift = self.crack_force or self.yield_force, self.crack_drift or self.yield_drift
        return force / drift if force and drift else self.stiffness or 0.0


def exponents(spring: Spring) -> tuple[float, float]:
    """Return the unloading and slip exponents, with the rule's defaults."""
    rule = rule_named(spring.rule)
    unloading, slip = spring.unloading_exponent, spring.slip_exponent
    return (
        (rule.unloading_exponent or 0.0) if unloading is None else unloading,
        (rule.slip_exponent or 0.0) if slip is None else slip,
    )


def post_slope(spring: Spring) -> float:
    """Return the skeleton's last slope."""
    if spring.rule == "elastic" or not (spring.yield_force and spring.yield_drift):
        return spring.initial_stiffness
    return spring.post_yield * spring.yield_force / spring.yield_drift


def failure_drift(spring: Spring) -> float:
    """Return the drift at which a falling skeleton reaches zero force, or infinity."""
    if spring.post_yield >= 0 or not spring.yield_drift:
        return math.inf
    return spring.yield_drift * (1 - 1 / spring.post_yield)


def skeleton_force(spring: Spring, drift: Any) -> Any:
    """Return the skeleton's force at drifts from 0 up."""
    corners = [0.0, spring.crack_drift or 0.0, spring.yield_drift or 0.0]
    forces = [0.0, spring.crack_force or 0.0, spring.yield_force or 0.0]
    beyond = post_slope(spring) * np.maximum(drift - corners[-1], 0)
    return np.maximum(np.interp(drift, corners, forces) + beyond, 0)


def as_mounted(spring: Spring) -> Spring:
    """Return the one spring that acts as this one does in series with its support.

    The support adds Q/Ks to every drift. That maps lines to lines, so the rule is unchanged.
    """
    support = spring.support_stiffness
    if support is None:
        return spring
    if not (spring.yield_force and spring.yield_drift):
        stiffness = 1 / (1 / spring.initial_stiffness + 1 / support)
        return spring.replace(support_stiffness=None, stiffness=stiffness)
    yield_drift = spring.yield_drift + spring.yield_force / support
    slope = post_slope(spring) if spring.post_yield else 0
    return spring.replace(
        support_stiffness=None,
        yield_drift=yield_drift,
        crack_drift=spring.crack_drift and spring.crack_drift + (spring.crack_force or 0) / support,
        post_yield=slope * support / (slope + support) * yield_drift / spring.yield_force,
    )


def with_rule(spring: Spring, name: str) -> Spring:
    """Return the same skeleton under another rule, without what that rule has no use for."""
    rule = rule_named(name)
    unused = [key for key in ("unloading_exponent", "slip_exponent") if getattr(rule, key) is None]
    unused += ["crack_force", "crack_drift"] if rule.crack == "never" else []
    unused += ["post_yield"] if name == "elastic" else []
    return spring.replace(rule=name, **dict.fromkeys(unused))


def stretched(spring: Spring, force: float, drift: float) -> Spring:
    """Return the spring with its skeleton's forces and drifts multiplied by these factors."""
    factors = {"crack_force": force, "yield_force": force, "stiffness": force / drift}
    factors |= {"crack_drift": drift, "yield_drift": drift, "support_stiffness": force / drift}
    given = {key: getattr(spring, key) for key in factors}
    return spring.replace(**{key: old and old * factors[key] for key, old in given.items()})
