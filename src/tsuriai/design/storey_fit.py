"""One storey's springs from its curve in a pushover, and what is doubtful in that fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..base.errors import at, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, Result, hidden_field, value
from ..closed_form.equal_area import (
    area_to,
    drift_at,
    fitted_by_motion,
    limit_in_force,
    plastic_spring,
)
from ..closed_form.scope import warn_in
from ..structure.limit_table import MOTIONS
from ..structure.spring import Spring
from .curves import CRACKS_BELOW, ElasticRange, elastic_range, trilinear_through
from .pushover_limits import END_OF_CURVE, StoreyLimits
from .pushover_table import FEWEST_PRINTED_STEPS, Curve

_LEAST_UNCRACKED_SECANT = 0.8  # of the first slope, at the share CRACKS_BELOW of the strength
_NOT_YIELDED = 0.99  # of δs: a yield drift past this is the limit's, and not the curve's
_FALL = 0.05  # of its peak: a curve that loses more than this is no longer flat


@dataclass(frozen=True, eq=False)
class StoreyFit(Result):
    """A storey's springs, and the member or option that set its limit drift."""

    limit_drift: float = value("m", "δs at the model's own cycle factor.")
    limited_by: str = value("", "The member or option that sets it.")
    frame_area: float = value("kN·m", "The area under the frame's curve up to δs.")
    damper_area: float = value("kN·m", "The same for the dampers, or NaN without any.")
    looks_cracked: bool = value("", "Whether a bilinear frame was fitted to a curve that cracks.")
    frame: Spring = value("", "The frame's spring.")
    damper: Spring | None = value("", "The dampers' spring.")
    curve: Curve = hidden_field("The storey's steps.")
    limits: StoreyLimits = hidden_field("The limits that were applied to them.")


def _elastic_range(curve: Curve, force: FloatArray) -> ElasticRange:
    return elastic_range(
        curve.drift, force, drift_rounding=curve.drift_rounding, force_rounding=curve.force_rounding
    )


def _spring(curve: Curve, force: FloatArray, limit: float, rule: str | None = None) -> Spring:
    slope = _elastic_range(curve, force).slope
    if rule and rule != "bilinear":
        return trilinear_through(curve.drift, force, slope=slope, limit=limit, rule=rule)
    return plastic_spring(slope, area_to(curve.drift, force, limit), limit)


def _looks_cracked(curve: Curve, frame: Spring) -> bool:
    """Return whether the curve has lost much of its first slope well below its strength."""
    force = min(CRACKS_BELOW * (frame.yield_force or 0), curve.frame_shear.max())
    secant = force / drift_at(force, curve.drift, curve.frame_shear)
    return secant < _LEAST_UNCRACKED_SECANT * frame.initial_stiffness


def fit_storey(
    curve: Curve, limits: StoreyLimits, cycle_factor: float, rule: str | None
) -> StoreyFit:
    """Fit the frame and the dampers up to each limit drift, for a model with this sNe."""
    reached = limits.on(curve)
    drifts = {motion: limit.drift for motion, limit in reached.items()}
    nearest = min(reached, key=lambda key: abs(math.log(MOTIONS.get(key, 1) / cycle_factor)))
    drift, damper, damper_area = limit_in_force(drifts, cycle_factor), None, np.nan
    with at("frame"):
        fit = partial(_spring, curve, curve.frame_shear, rule=rule)
        frame = fitted_by_motion(fit, drifts, cycle_factor).replace(limit_drift=drift)
    if curve.damper_shear is not None:
        with at("damper"):
            fit = partial(_spring, curve, curve.damper_shear)
            damper = fitted_by_motion(fit, drifts, cycle_factor)
        damper_area = area_to(curve.drift, curve.damper_shear, drift)
    return StoreyFit(
        limit_drift=float(drift),
        limited_by=reached[nearest].cause,
        frame_area=area_to(curve.drift, curve.frame_shear, drift),
        damper_area=damper_area,
        looks_cracked=rule is None and _looks_cracked(curve, frame),
        frame=frame,
        damper=damper,
        curve=curve,
        limits=limits.of_members_in(curve),
    )


def _starts_coarsely(curve: Curve) -> bool:
    """Return whether a program's many steps have only one on an elastic line."""
    shears = [shear for shear in (curve.frame_shear, curve.damper_shear) if shear is not None]
    is_printed = len(curve.drift) > FEWEST_PRINTED_STEPS
    return is_printed and any(_elastic_range(curve, shear).steps < 2 for shear in shears)


def _hidden_fall(fit: StoreyFit) -> float:
    """Return the share of its peak that a curve loses before a limit, if its spring loses none."""
    curve, falls = fit.curve, [0.0]
    limit = max(limit.drift for limit in fit.limits.on(curve).values())
    drifts = np.append(curve.drift[curve.drift < limit], limit)
    for spring, shear in ((fit.frame, curve.frame_shear), (fit.damper, curve.damper_shear)):
        if spring and shear is not None and spring.post_yield >= 0:
            force = np.interp(drifts, curve.drift, shear)
            fall = (np.maximum.accumulate(force) - force).max() - curve.force_rounding
            falls.append(fall / force.max())
    return max(falls)


def warn_of_fits(fits: Sequence[StoreyFit], where: str) -> None:
    """Warn of each way in which the springs may not stand for their curves."""
    causes = [[limit.cause for limit in fit.limits.on(fit.curve).values()] for fit in fits]
    warn_in(
        where,
        [END_OF_CURVE in own for own in causes],
        Phrase("no member reaches its limit; the curve's end is taken"),
    )
    warn_in(
        where,
        [_starts_coarsely(fit.curve) for fit in fits],
        Phrase(
            "a curve bends at or before its first step, so its elastic slope may be too low; give "
            "smaller steps at the start"
        ),
    )
    warn_in(
        where,
        [(fit.frame.yield_drift or 0) > _NOT_YIELDED * fit.limit_drift for fit in fits],
        Phrase(
            "the frame has not yielded by its limit drift, so its yield point is put there, and "
            "its strength beyond is not counted"
        ),
    )
    warn_in(
        where,
        [fit.looks_cracked for fit in fits],
        Phrase(
            "the frame's curve cracks long before it yields, as concrete does. A bilinear spring "
            "keeps the uncracked slope, so its yield drift and the period come out far too small, "
            "and the verdict may err either way. Add --rule takeda for a trilinear skeleton, or "
            "--rule bilinear to keep this fit. If it is dampers that yield early, give their share "
            "as damper_shear"
        ),
    )
    falls = np.array([_hidden_fall(fit) for fit in fits])
    warn_in(
        where,
        falls > _FALL,
        Phrase(
            "the curve falls by up to {fall:.0f} % of its peak before the limit drift, but its "
            "spring loses no strength, which is unsafe; end it near the peak with --limit-drift",
            fall=100 * falls.max(),
        ),
    )


def warn_of_unused_limits(fits: Sequence[StoreyFit], *, beam: object, column: object) -> None:
    """Warn of a member's limit for which the table has no ductilities."""
    has_beams = any(fit.limits.beam for fit in fits)
    has_columns = any(fit.limits.column for fit in fits)
    doubt = "--{member}-limit is not used, since the table has no {member}_ductility column."
    for member, limit, found in (("beam", beam, has_beams), ("column", column, has_columns)):
        if limit is not None and not found:
            warn(Phrase(doubt, member=member))
