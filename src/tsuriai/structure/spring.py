"""A storey spring: a skeleton (骨格曲線) and a hysteresis rule (復元力特性)."""

import math
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Self

from pydantic import (
    Field,
    SerializerFunctionWrapHandler,
    WrapValidator,
    model_serializer,
    model_validator,
)

from ..base.errors import InputError, at
from ..base.schema import (
    Force,
    Keys,
    Length,
    Positive,
    Quantity,
    Stiffness,
    keywords,
    measured,
)
from ..base.units import drift_angle, quantity
from .by_motion import YIELD_KEYS, ByMotion, scaled_points
from .fatigue_curve import Fatigue
from .limit_table import LimitTable, TabledDrift, read_limit_table
from .parameter import showing_keys
from .ruled import Ruled
from .rules import NO_RULE, RULES, Figures, Rule, rule_keys, rule_named
from .rules.explaining import explaining_keys
from .rules.registry import as_stored, is_taken_as_stored, stand_in


def _as_read(drift: object, check: Callable[[object], float]) -> float:
    return drift if isinstance(drift, TabledDrift) else check(drift)


@explaining_keys
class Spring(Ruled):
    """A storey spring: a skeleton (骨格曲線) and a hysteresis rule (復元力特性).

    Bare numbers are kN and m. Any value may be a string with its unit, such as "8.85 mm".

    Parameters
    ----------
    rule : str
        "elastic", "bilinear", "trilinear", "origin", "slip", "clough", "takeda",
        "peak-oriented", "takeda-slip", "hardening", "flag", "deteriorating", or one that you have
        defined with `tsuriai.rules`.
    crack_force, crack_drift : float or str, optional
        The crack point (ひび割れ点) in kN and m. "trilinear" needs it; "elastic" and "bilinear"
        have none.
    yield_force, yield_drift : float or str
        The yield point (降伏点), Qy in kN and δy in m. "elastic" may go without.
    stiffness : float or str, optional
        The initial stiffness in kN/m, in place of the drift of the first corner.
    post_yield : float, default 0
        The slope after yield, over Qy/δy. A negative one loses strength.
    limit_drift : float, str or dict, optional
        A frame's limit drift δs (限界変形) in m, or a table of it by motion, such as
        `{"standard": 0.065, "long-duration": 0.055}`. A table reads back as a number: δs at the
        cycle factor of the building that holds the spring.
    by_motion : dict, optional
        What the energy method takes under other kinds of motion, such as `{"long-duration":
        {"yield_force": 980, "yield_drift": 0.037, "limit_drift": 0.058}}`; the `limit_drift` may be
        left out. Time histories run the spring as stated outside it.
    limit_exponent : float, optional
        b in δs ∝ sNe^−b, by which a frame's δs falls at cycle factors sNe above those for which it
        is stated. By default 1/3.
    limit_eta : float, optional
        The limit on the cumulative plastic deformation ratio η (累積塑性変形倍率).
    support_stiffness : float or str, optional
        The stiffness in kN/m of what holds a damper, in series with it.
    fatigue : dict, optional
        A fatigue curve, with the keys `drift` (m), `cycles` and `exponent`: at the amplitude a the
        spring lasts N = cycles·(drift/a)^(1/exponent) cycles.
    **parameters : float
        The keys of a rule of your own.
    """

    rule: str
    crack_force: Force | None = None
    crack_drift: Length | None = None
    yield_force: Force | None = None
    yield_drift: Length | None = None
    stiffness: Stiffness | None = None
    post_yield: Annotated[float, Field(gt=-1), measured(None)] = 0.0
    limit_drift: Annotated[Length, WrapValidator(_as_read)] | None = None
    by_motion: ByMotion | None = None
    limit_exponent: Annotated[float, Field(ge=0, le=1), measured(None)] | None = None
    limit_eta: Positive | None = None
    support_stiffness: Stiffness | None = None
    fatigue: Fatigue | None = None
    limit_table: LimitTable | None = Field(None, exclude=True)  # whence limit_drift was read
    keeps_stiffness: bool = Field(False, exclude=True, repr=False)  # given in place of a drift

    @keywords
    @showing_keys(rule_keys())
    def __init__(
        self,
        *,
        rule: str,
        crack_force: Quantity | None = None,
        crack_drift: Quantity | None = None,
        yield_force: Quantity | None = None,
        yield_drift: Quantity | None = None,
        stiffness: Quantity | None = None,
        post_yield: Quantity = 0.0,
        limit_drift: "Quantity | Keys | None" = None,
        by_motion: "Keys | None" = None,
        limit_exponent: Quantity | None = None,
        limit_eta: Quantity | None = None,
        support_stiffness: Quantity | None = None,
        fatigue: "Fatigue | Keys | None" = None,
        **parameters: Quantity | None,
    ) -> None: ...

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        if (own := given.keys() - cls._stated_fields()) and "rule" in given:
            name = given["rule"]
            is_stored = is_taken_as_stored(name)
            declared = (stand_in(name, sorted(own)) if is_stored else rule_named(name)).parameters
            # In the rule's order, so that equal springs are written alike.
            given |= {k: each.read(k, given.pop(k)) for k, each in declared.items() if k in given}
        for key in ("crack_drift", "yield_drift", "limit_drift"):
            if drift_angle(given.get(key)) is not None:
                raise InputError(
                    f"{key} is an angle, which needs a storey's height; give a length."
                )
        if isinstance(given.get("limit_drift"), Mapping):
            with at("limit_drift"):
                given["limit_drift"] = read_limit_table(given["limit_drift"]).drift_at(1)
        if isinstance(given.get("limit_drift"), TabledDrift):
            given["limit_table"] = given["limit_drift"].table
        corner = "crack" if "crack_force" in given else "yield"
        if "stiffness" in given and f"{corner}_force" in given:
            if f"{corner}_drift" in given:
                raise InputError(f"give stiffness or {corner}_drift, not both.")
            with at("stiffness"):
                stiffness = quantity(given["stiffness"], "stiffness")
            if stiffness <= 0:
                raise InputError(f"stiffness must be above 0, not {stiffness:g}.")
            with at(f"{corner}_force"):
                given[f"{corner}_drift"] = (
                    abs(quantity(given[f"{corner}_force"], "force")) / stiffness
                )
            given |= {"stiffness": None, "keeps_stiffness": True}
        return given

    @model_serializer(mode="wrap")
    def _as_stated(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        keys: dict[str, Any] = dump(self)
        if self.limit_table and "limit_drift" in keys:
            keys["limit_drift"] = self.limit_table.by_motion()
        return keys

    @model_validator(mode="after")
    def _check(self) -> Self:
        rule = rule_of(self)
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
        if self.rule == "elastic" and self.post_yield:
            raise InputError("the elastic rule has no post_yield; remove it.")
        if self.limit_exponent is not None and self.limit_drift is None:
            raise InputError("limit_exponent needs a limit_drift to act on; add it.")
        self._check_by_motion()
        self._check_shape()
        self._check_with_rule(rule)
        return self

    def _check_with_rule(self, rule: Rule) -> None:
        parameters(self)
        if self.post_yield < 0 and not rule.falls:
            raise InputError(f"the {self.rule} rule needs a post_yield of 0 or more.")
        if rule.check and (fault := rule.check(figures(self))):
            raise InputError(fault)
        if self.support_stiffness and (
            self.post_yield < 0 or not (rule.on_support and rule.on_support(figures(self)))
        ):
            raise InputError(
                "support_stiffness needs a damper with no strength loss, whose rule a spring in "
                "series leaves as it is, such as bilinear. Put the support into yield_drift."
            )

    def _check_by_motion(self) -> None:
        if self.by_motion and not self.yield_force:
            raise InputError("by_motion needs the spring's own yield point beside it; add it.")
        if any(point.limit_drift for point in (self.by_motion or {}).values()):
            if self.limit_table:
                raise InputError("give the limit drifts in limit_drift or in by_motion, not both.")
            if not self.limit_drift:
                raise InputError("a limit_drift in by_motion needs the frame's own beside it.")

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

    def replace(self, **changes: object) -> Self:
        """Return a checked copy with some keys changed.

        Parameters
        ----------
        **changes
            Any keys of the constructor. None restores a key's default. A spring keeps what it was
            given: with a new `yield_force`, a stated `stiffness` stays and the yield drift moves,
            while a stated `yield_drift` stays and the stiffness moves. A dict for `fatigue`, or
            for a table of `limit_drift`, changes only the keys that it names. The yield points of
            `by_motion` move in proportion with the spring's own.
        """
        table = changes.get("limit_drift")
        if isinstance(table, Mapping) and self.limit_table:
            with at("limit_drift"):
                changes["limit_drift"] = self.limit_table.updated(table)
        corner = "crack" if changes.get("crack_force", self.crack_force) else "yield"
        force, drift = f"{corner}_force", f"{corner}_drift"
        keeps_stiffness = self.keeps_stiffness and not changes.keys() & {"stiffness", drift}
        if keeps_stiffness and force in changes:
            changes["stiffness"] = self.initial_stiffness
        if changes.get("stiffness") is not None:
            changes.setdefault(drift, None)
        with as_stored(self.rule not in RULES and "rule" not in changes):
            copy = super().replace(**changes)
        kept: dict[str, object] = {}
        if keeps_stiffness and copy.initial_stiffness == self.initial_stiffness:
            kept["keeps_stiffness"] = True
        if self.by_motion and "by_motion" not in changes:
            times = (getattr(copy, key) / getattr(self, key) for key in YIELD_KEYS)
            kept["by_motion"] = scaled_points(self.by_motion, *times)
        return copy.model_copy(update=kept) if kept else copy

    def _values(self) -> tuple[object, ...]:
        """Return what makes two springs equal, however their first slope was given."""
        own = (item for key, item in vars(self).items() if key != "keeps_stiffness")
        tables = (tuple(item.items()) if isinstance(item, dict) else item for item in own)
        return *tables, frozenset((self.model_extra or {}).items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spring) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    @property
    def initial_stiffness(self) -> float:
        """K0 in kN/m."""
        force, drift = self.crack_force or self.yield_force, self.crack_drift or self.yield_drift
        return force / drift if force and drift else self.stiffness or 0.0


def rule_of(spring: Spring) -> Rule:
    """Return a spring's rule, or for one that states none the plainest with its skeleton."""
    if spring.rule == NO_RULE:
        return RULES["trilinear" if spring.crack_force or spring.crack_drift else "bilinear"]
    if spring.rule not in RULES or is_taken_as_stored(spring.rule):  # as from a results file
        return stand_in(spring.rule, spring.model_extra or ())
    return RULES[spring.rule]


def parameters(spring: Spring) -> dict[str, Any]:
    """Return the value of each parameter of the spring's rule, with the defaults."""
    return rule_of(spring).with_defaults(spring.model_extra or {})


def figures(spring: Spring) -> Figures:
    """Return the skeleton and the parameters, under the names by which a rule reads them."""
    return Figures(
        stiffness=spring.initial_stiffness,
        crack_drift=spring.crack_drift or 0.0,
        crack_force=spring.crack_force or 0.0,
        yield_drift=spring.yield_drift or math.inf,
        yield_force=spring.yield_force or 0.0,
        post_slope=post_slope(spring),
        post_yield=spring.post_yield,
        failure_drift=spring.yield_drift * (1 - 1 / spring.post_yield)
        if spring.yield_drift and spring.post_yield < 0
        else math.inf,
        **parameters(spring),
    )


def post_slope(spring: Spring) -> float:
    """Return the skeleton's slope after yield."""
    if spring.rule == "elastic" or not (spring.yield_force and spring.yield_drift):
        return spring.initial_stiffness
    return spring.post_yield * spring.yield_force / spring.yield_drift
