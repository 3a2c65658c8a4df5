"""Where a storey collapses if its strength changes as it goes.

Any other storey's collapse drift is known beforehand, from its skeletons.
"""

from math import inf

from ..layout import FRAME, Models
from ..simd.compiler import inlined, inner
from ..simd.lanes import lowest_lane
from .state import Floor, Workspace


@inlined
def _overturning_drift(floor: Floor, lane: int, only_softens: int) -> float:
    """Return the drift past which P-delta outweighs the springs on their present branches.

    Short of the peak drift, springs that slip or reload may stiffen again, unless they are falling.
    """
    slope, direction = floor.spring_slope[lane] + floor.p_delta[lane], floor.direction[lane]
    if slope >= 0 or floor.p_delta[lane] == 0:
        return inf
    root = -floor.spring_offset[lane] / slope
    ahead = direction * root if direction else abs(root)
    behind = max(-direction * floor.drift[lane], 0.0)  # which is no collapse, being left behind
    if direction and (only_softens or floor.spring_slope[lane] < 0):
        return max(ahead, behind)
    return max(ahead, max(behind, floor.peak_drift[lane]))


@inner
def follow_strengths(space: Workspace, models: Models) -> None:
    """Renew the collapse drifts of such storeys, where they have turned a corner in this step."""
    building = space.building[0]
    building.has_spent = 0
    for i in range(len(space.floors)):
        floor = space.floors[i]
        while floor.turned:
            lane = lowest_lane(floor.turned)
            floor.turned &= floor.turned - 1
            model, first = building.model[lane], space.storeys[i, lane].first_spring
            given = models.storeys[model, i]
            if not given.changes_strength:
                continue
            frames_fail = 0.0
            for slot in range(given.spring_count):
                if models.springs[model, i, slot].role == FRAME:
                    frames_fail = max(frames_fail, space.springs[first + slot].failure_drift)
            overturns = _overturning_drift(floor, lane, given.only_softens)
            floor.collapse_drift[lane] = min(frames_fail, overturns)
