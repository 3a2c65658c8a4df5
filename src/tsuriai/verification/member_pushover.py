"""From a frame's members to the storey springs of the energy method, by its pushover."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress

import numpy as np

from ..base.errors import InputError, at, number, warn
from ..base.results import FloatArray
from ..closed_form.equal_area import (
    area_to,
    fitted_by_motion,
    fitted_damper,
    limit_in_force,
    plastic_spring,
)
from ..closed_form.member_limits import is_base, limit_ductilities, sets_limit
from ..structure.arrays import masses
from ..structure.building import Building, altered, check_is_building
from ..structure.frames.network import Network
from ..structure.limit_table import MOTIONS, cycle_factor_of, motion_name
from ..structure.rules import generation
from ..structure.shear_distribution import shear_pattern
from ..structure.spring import Spring
from ..structure.stiffness import network_of
from .member_push import Push, watched_push
from .pushover_doubts import doubts_of, unchecked_ends
from .pushover_result import END_OF_PUSH, Hinge, MotionLimit, Pushover, StoreyCurve, StoreyPush

_SAME_DRIFT = 1e-6  # the two pushes of a symmetric frame differ by less than this share


def pushover(building: Building) -> Pushover:
    """Push a frame of members (静的増分解析), and find each storey's limit drifts and springs.

    The storey shears follow a·Ai, without P-delta, until every storey has reached its limit or one
    a drift angle of 1/10. A storey's limit drift δs is where its first beam end or column base
    reaches its limit ductility. The frame is pushed both ways, and each storey takes the lesser.

    Parameters
    ----------
    building : Building
        A model with planes. Its `energy_method` settings state the period for Ai, and the motion
        to which the springs are fitted; the other motions' yield points go in `by_motion`.

    Returns
    -------
    Pushover
        `storeys` has each storey's curve and limits in kN and m, `hinges` the order in which the
        ends yield, and `building` the shear model that `energy_method` and `verify` predict from.
    """
    check_is_building(building)
    result = pushover_for(building)
    for doubt in result.doubts:
        warn(doubt)
    return result


def pushover_for(building: Building, cycle_factor: float | None = None) -> Pushover:
    """Return the pushover without warning, with a limit for any sNe beyond the kinds of motion."""
    factors = {building.energy_method.stated_cycle_factor}
    if cycle_factor is not None:
        factors.add(number("cycle_factor", cycle_factor, above=0))
    beyond = [f for f in factors if not min(MOTIONS.values()) <= f <= max(MOTIONS.values())]
    return _pushover(building, (*MOTIONS, *map(motion_name, sorted(beyond))), generation())


@lru_cache(maxsize=4)
def _pushover(building: Building, motions: tuple[str, ...], _rules: int) -> Pushover:
    network = network_of(building) if building.planes else None
    if network is None:
        raise InputError(
            "a pushover needs a frame of members, with [[plane]] tables. For storey curves from "
            "another program, use `fit pushover`."
        )
    settings, period = building.energy_method, float(building.periods[0])
    ai_period = settings.ai_period or settings.period or period
    pattern = shear_pattern(masses(building), ai_period)
    limits = limit_ductilities(network, np.array([cycle_factor_of(key) for key in motions]))
    pushes = [watched_push(building, network, sign * pattern, limits) for sign in (1, -1)]
    storeys = []
    for index in range(len(building.storeys)):
        with at(f"storey {index + 1}"):
            found = _motion_limits(pushes, network, index, dict(zip(motions, limits, strict=True)))
            storeys.append(_storey_push(building, network, pushes, index, found))
    springs = [
        storey.replace(frame=own.frame, damper=own.damper)
        for storey, own in zip(building.storeys, storeys, strict=True)
    ]
    return Pushover(
        period=period,
        ai_period=ai_period,
        storeys=tuple(storeys),
        hinges=tuple(hinge for push in pushes for hinge in _hinges(push, network)),
        pushes={push.direction: push.curves for push in pushes},
        building=altered(building, storeys=springs, planes=None, sections=None),
        frame=building,
        unchecked=tuple(item.english for item in unchecked_ends(network, pushes)),
        doubts=tuple(doubts_of(building, network, pushes, storeys)),
    )


def _frame_spring(curve: StoreyCurve, limit: float) -> Spring:
    """Return the flat spring with the first slope of the frame's curve, and its area to `limit`."""
    outward = np.append(True, curve.drift[1:] > np.maximum.accumulate(curve.drift)[:-1])
    drift, force = curve.drift[outward], (curve.shear - curve.damper_shear)[outward]
    area = area_to(drift, force, limit)
    if area <= 0:
        raise InputError(
            "the frame takes none of the storey's shear in the pushover, so no spring stands for "
            "it; the dampers are far too stiff and strong for it."
        )
    within = np.append(drift[1:][drift[1:] < limit], limit)
    forces = np.interp(within, drift, force)
    slope = force[1] / drift[1]
    spring = plastic_spring(slope, area, limit) if area <= 0.5 * slope * limit**2 else None
    if spring and (spring.yield_force or 0) <= 1.01 * forces.max():
        return spring
    # Its neighbours' dampers or hinges have stiffened it, so that its first slope would mislead.
    return plastic_spring(float((forces / within).max()), area, limit)


def _motion_limits(
    pushes: Sequence[Push], network: Network, index: int, limits: Mapping[str, FloatArray]
) -> Iterator[MotionLimit]:
    ends = network.ends
    for row, (motion, ductility) in enumerate(limits.items()):
        right, left = (push.limit_drift[row, index] for push in pushes)
        push = pushes[int(left < (1 - _SAME_DRIFT) * right)]
        drift, first = float(push.limit_drift[row, index]), push.limit_end[row, index]
        end, spring = ends[first] if first >= 0 else None, _frame_spring(push.curves[index], drift)
        yield MotionLimit(
            motion=motion,
            limit_drift=drift,
            limited_by=("column base" if is_base(end) else "beam end") if end else END_OF_PUSH,
            member=end.member.place if end else None,
            ductility=float(ductility[first]) if end else np.nan,
            direction=push.direction,
            yield_force=spring.yield_force or np.nan,
            yield_drift=spring.yield_drift or np.nan,
            end=end,
        )


def _storey_push(
    building: Building,
    network: Network,
    pushes: Sequence[Push],
    index: int,
    found: Iterator[MotionLimit],
) -> StoreyPush:
    limits, factor = tuple(found), building.energy_method.stated_cycle_factor
    drifts = {limit.motion: limit.limit_drift for limit in limits}
    nearest = min(limits, key=lambda limit: abs(math.log(cycle_factor_of(limit.motion) / factor)))
    curves = {push.direction: push.curves[index] for push in pushes}
    directions = {limit.limit_drift: limit.direction for limit in limits}

    def frame_to(drift: float) -> Spring:
        return _frame_spring(curves[directions.get(drift, nearest.direction)], drift)

    frame = fitted_by_motion(frame_to, drifts, factor)
    counted = compress(network.ends, sets_limit(network))
    is_limited = any(end.member.storey == index + 1 and end.member.curve for end in counted)
    limit = limit_in_force(drifts, factor) if is_limited else None
    dampers = tuple(fitted_damper(own, drifts, factor) for own in building.storeys[index].dampers)
    return StoreyPush(
        **vars(curves[nearest.direction]),
        direction=nearest.direction,
        limit_drift=float(limit or np.nan),
        limited_by=nearest.limited_by,
        short_of_limit=is_limited and any(own.end is None for own in limits),
        limits=limits,
        frame=frame.replace(limit_drift=limit),
        damper=dampers if len(dampers) > 1 else next(iter(dampers), None),
    )


def _hinges(push: Push, network: Network) -> Iterator[Hinge]:
    ends = network.ends
    for index, step in push.hinges.items():
        member = ends[index].member
        yield Hinge(
            direction=push.direction,
            step=step,
            plane=member.plane,
            storey=member.storey,
            member=member.kind,
            position=member.position,
            end=ends[index].side,
            section=member.name,
            base_shear=float(push.curves[0].shear[step]),
            drift=float(push.curves[member.storey - 1].drift[step]),
        )
