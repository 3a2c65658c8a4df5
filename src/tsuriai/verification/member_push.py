"""One push of a frame, watched for the ends that yield and for those that reach their limits."""

from dataclasses import dataclass

import numpy as np

from ..base.results import BoolArray, FloatArray, IntArray
from ..closed_form.member_limits import sets_limit
from ..response.pushing import Step, push
from ..structure.building import Building
from ..structure.frames.network import Network
from .pushover_result import StoreyCurve

_SAME_STEP = 1e-9  # of the roof's displacement


@dataclass(frozen=True)
class Push:
    """A push in one direction. The limits have a row a motion and a column a storey."""

    direction: int
    curves: tuple[StoreyCurve, ...]
    hinges: dict[int, int]  # the step at which each end first yields, in that order
    limit_drift: FloatArray  # where no end reaches its limit, the largest drift
    limit_end: IntArray  # the end that reaches its limit first, or −1

    def within_limits(self) -> BoolArray:
        """Return where a storey is short of its largest limit: a row a storey, a column a step."""
        drift = np.maximum.accumulate([curve.drift for curve in self.curves], axis=1)
        limit = np.where(self.limit_end < 0, np.inf, self.limit_drift).max(axis=0)
        return drift < limit[:, None]


def _crossings(before: Step, after: Step, limit: FloatArray, ends: IntArray) -> FloatArray:
    """Return the share of the way between two steps at which these ends reach their limits."""
    start, end = before.ductility[ends], after.ductility[ends]
    change = np.where(end == start, np.inf, end - start)
    return np.clip((np.sign(end) * limit[ends] - start) / change, 0, 1)


def watched_push(
    building: Building, network: Network, pattern: FloatArray, limits: FloatArray
) -> Push:
    """Push until every storey has reached its limit under each motion, or the push ends.

    `limits` has each end's limit ductility, a row a motion.
    """
    storey_of = np.array([end.member.storey - 1 for end in network.ends])
    ahead = np.where(sets_limit(network), limits, np.nan)  # NaN once its storey has its limit
    shape = len(limits), len(building.storeys)
    limit_drift, limit_end = np.zeros(shape), np.full(shape, -1)
    all_limited = len(set(storey_of[np.isfinite(ahead[0])])) == shape[1]
    steps = push(network, building.storeys, pattern)
    before = next(steps)
    points, hinges = [np.array(before[:3])], dict[int, int]()
    for step in steps:
        start, point, last_share = np.array(before[:3]), np.array(step[:3]), 0.0
        while (past := np.abs(step.ductility) >= ahead).any():
            motion, first = np.argwhere(past)[0]
            storey = storey_of[first]
            ends = np.flatnonzero(past[motion] & (storey_of == storey))
            shares = _crossings(before, step, ahead[motion], ends)
            share, limit_end[motion, storey] = shares.min(), ends[np.argmin(shares)]
            limit_drift[motion, storey] = (start + share * (point - start))[0, storey]
            ahead[motion, storey_of == storey], last_share = np.nan, max(last_share, share)
        if last_share and all_limited and (limit_end >= 0).all():
            points.append(start + last_share * (point - start))
            break
        if point[0].sum() > (1 + _SAME_STEP) * points[-1][0].sum():
            points.append(point)
        if step.turned < len(storey_of):
            hinges.setdefault(step.turned, len(points) - 1)
        before = step
    drift, shear, damper_shear = np.array(points).transpose(1, 2, 0) + 0.0
    curves = zip(range(1, shape[1] + 1), drift, shear, damper_shear, strict=True)
    return Push(
        direction=int(np.sign(pattern[0])),
        curves=tuple(StoreyCurve(*curve) for curve in curves),
        hinges=hinges,
        limit_drift=np.where(limit_end < 0, drift.max(axis=1), limit_drift),
        limit_end=limit_end,
    )
