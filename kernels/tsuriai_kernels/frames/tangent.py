"""A frame's equations on the present lines of its springs, kept up as they turn corners.

Joints carry no mass, so on given lines all follows from the step's change x of the storey drifts.
The hinges turn to e = start + A·x, the members' shears become Q + K·x, and x follows from W, the
inverse of K plus the floors' inertia, the dashpots, P-delta and the storeys' dampers. A step thus
costs the same however many hinges have yielded.

When hinge j takes a line that is higher by Δo + Δs·e, that is a moment on the rest of its plane,
whose flexibility with the floors held is H. With z as row j of H, a as row j of A, and the pivot
p = 1 + Δs·z_j, the moment comes to f = (Δo + Δs·start_j)/p at x = 0, and with α = Δs/p:

    start −= z·f,   Q += a·f,   A −= α·z·aᵀ,   K += α·a·aᵀ,   H −= α·z·zᵀ

W follows by Sherman and Morrison's formula. Only the rows of H of the softened hinges are kept,
since any other is H0_j − Σ H0_ji·Δs_i·H_i over those hinges i, where H0 is the elastic H. Once the
updates may have worn the last five digits, all is worked out afresh from the elastic matrices.
"""

from ..elements.springs import force_at
from ..simd.compiler import inlined, inner
from ..simd.lanes import above, load, lowest_lane, magnitude, spread, store
from ..simd.structs import WIDE, Array, Structs
from .layout import Members, Row
from .state import Floor, Frame, Group, Tangent, Workspace

_MOST_WEAR = 1e5
_UPDATE_WEAR = 8.0  # of any one update; a large pivot adds its own size
_MOST_SNAPS = 2000  # in one step, after which its search is given up


@inlined
def entry_of(row: Array[Row], index: int) -> float:
    """Return one entry of a row."""
    return row[index >> 3].lanes[index & (WIDE - 1)]


@inlined
def _set_entry(row: Array[Row], index: int, value: float) -> None:
    row[index >> 3].lanes[index & (WIDE - 1)] = value


@inlined
def _set_row(row: Array[Row], factor: float, other: Array[Row], size: int) -> None:
    for g in range(size):
        store(row[g].lanes, factor * load(other[g].lanes))


@inlined
def _add_row(row: Array[Row], factor: float, other: Array[Row], size: int) -> None:
    for g in range(size):
        store(row[g].lanes, load(row[g].lanes) + factor * load(other[g].lanes))


@inlined
def _invert(matrix: Structs) -> None:
    """Invert a positive definite matrix in its place, by Gauss and Jordan."""
    size = matrix.shape[1]
    for k in range(len(matrix)):
        pivot = entry_of(matrix[k], k)
        _set_entry(matrix[k], k, 1.0)
        _set_row(matrix[k], 1 / pivot, matrix[k], size)
        for i in range(len(matrix)):
            if i != k:
                factor = entry_of(matrix[i], k)
                _set_entry(matrix[i], k, 0.0)
                _add_row(matrix[i], -factor, matrix[k], size)


@inner
def _start_afresh(space: Workspace, tangent: Tangent, members: Members) -> None:
    """Make the matrices elastic, and leave it to `follow_lines` to soften them.

    Each hinge is held on its first slope through the point at which it began the step. That point
    is in equilibrium, so nothing is left of the rounding of the step's trials.
    """
    frame, floors, size = space.frame[0], space.floors, tangent.stiffness.shape[1]
    for g in range(len(space.hinges)):
        group = space.hinges[g]
        _set_row(tangent.per_drift[g], 1.0, members.per_drift[g], len(floors))
        for lane in range(WIDE):
            own, drift = space.owns[g, lane], group.drift[lane]
            began = own.first_saved if group.on_trial >> lane & 1 else own.first_spring
            first = members.springs[g * WIDE + lane].stiffness
            group.held_offset[lane] = force_at(space.springs[began], drift) - first * drift
            group.held_slope[lane], tangent.softening[g * WIDE + lane] = first, 0.0
            group.start[lane] = drift
        group.stale = 1
    for plane in range(len(members.planes)):
        tangent.softened_count[plane] = 0
    for i in range(len(floors)):
        floor, storeys, row = floors[i], space.storeys[i >> 3], tangent.inverse[i]
        floor.start_shear = floor.frame_shear
        _set_row(tangent.stiffness[i], 1.0, members.stiffness[i], size)
        _set_row(row, 1.0, members.stiffness[i], size)
        for k in range(len(floors)):
            _set_entry(row, k, entry_of(row, k) + floors[max(i, k)].inertia)
        slope = storeys.spring_slope[i & 7] + storeys.device_slope[i & 7]
        storeys.held_slope[i & 7] = slope
        _set_entry(row, i, entry_of(row, i) + frame.rate * floor.dashpot + floor.p_delta + slope)
    _invert(tangent.inverse)


@inlined
def _note_pivot(frame: Frame, pivot: float, storey: int) -> None:
    """Count an update's wear. A pivot that is not positive tells of a part that has snapped.

    That magnifies the rounding at every further update, and may keep the search going round for
    ever. The step then has no equilibrium, which counts as a collapse of that storey.
    """
    frame.wear += _UPDATE_WEAR + (pivot if pivot > 0 else _MOST_WEAR)
    frame.snaps += not pivot > 0
    if frame.snaps > _MOST_SNAPS and not frame.fallen:
        frame.fallen = storey


@inlined
def _update_inverse(inverse: Structs, product: Array[Row], factor: float) -> None:
    """Take factor·w·wᵀ from W, where w is the `product` of W with the vector that stiffens it."""
    for i in range(len(inverse)):
        _add_row(inverse[i], -factor * entry_of(product, i), product, inverse.shape[1])


@inlined
def _flexibility_row(tangent: Tangent, members: Members, place: int, plane: int) -> None:
    """Put a hinge's row of H in `column`, and take the hinge off the list of those softened."""
    first = members.planes[plane].first_group
    size, count = members.planes[plane].end_group - first, tangent.softened_count[plane]
    softened, elastic = tangent.softened[plane], members.flexibility[place]
    if tangent.softening[place] != 0:
        _set_row(tangent.column, 1.0, tangent.flexibility[place], size)
        for k in range(count):
            if softened[k] == place:
                softened[k], tangent.softened_count[plane] = softened[count - 1], count - 1
                break
        return
    _set_row(tangent.column, 1.0, elastic, size)
    for k in range(count):
        other = softened[k]
        factor = -entry_of(elastic, other - first * WIDE) * tangent.softening[other]
        _add_row(tangent.column, factor, tangent.flexibility[other], size)


@inlined
def _update_floors(
    floors: Array[Floor], tangent: Tangent, place: int, moment: float, factor: float
) -> float:
    """Update Q, K and W for a hinge's f and α, each times its plane's count; return W's pivot."""
    arm, product, size = tangent.pair[0], tangent.pair[1], tangent.pair.shape[1]
    for g in range(size):
        store(product[g].lanes, spread(0.0, product[g].lanes))
    for i in range(len(floors)):
        own = tangent.per_drift[place >> 3, i].lanes[place & 7]
        _set_entry(arm, i, own)
        floors[i].start_shear += own * moment
        _add_row(product, own, tangent.inverse[i], size)
    along = 0.0
    for i in range(len(floors)):
        along += entry_of(arm, i) * entry_of(product, i)
        _add_row(tangent.stiffness[i], factor * entry_of(arm, i), arm, size)
    _update_inverse(tangent.inverse, product, factor / (1 + factor * along))
    return 1 + factor * along


@inlined
def _follow_hinge(
    frame: Frame, space: Workspace, tangent: Tangent, members: Members, g: int, lane: int
) -> None:
    """Bring one hinge's present line into the matrices."""
    place, group, column = g * WIDE + lane, space.hinges[g], tangent.column
    hinge, slope, offset = (
        members.hinges[place],
        group.spring_slope[lane],
        group.spring_offset[lane],
    )
    plane, softened = members.planes[hinge.plane], tangent.softened[hinge.plane]
    first, size = plane.first_group, plane.end_group - plane.first_group
    _flexibility_row(tangent, members, place, hinge.plane)
    steeper = hinge.share * (slope - group.held_slope[lane])
    higher = hinge.share * (offset - group.held_offset[lane])
    pivot = 1 + steeper * entry_of(column, place - first * WIDE)
    moment, factor = (higher + steeper * group.start[lane]) / pivot, steeper / pivot
    sway = _update_floors(space.floors, tangent, place, plane.count * moment, plane.count * factor)
    for own in range(size):
        z, other = load(column[own].lanes), space.hinges[first + own]
        store(other.start, load(other.start) - moment * z)
        z, per_drift = factor * z, tangent.per_drift[first + own]
        for i in range(len(space.floors)):
            store(per_drift[i].lanes, load(per_drift[i].lanes) - entry_of(tangent.pair[0], i) * z)
    count = tangent.softened_count[hinge.plane]
    for k in range(count):
        weight = -factor * entry_of(column, softened[k] - first * WIDE)
        _add_row(tangent.flexibility[softened[k]], weight, column, size)
    tangent.softening[place] = hinge.share * (slope - members.springs[place].stiffness)
    if tangent.softening[place] != 0:
        _set_row(tangent.flexibility[place], 1 / pivot, column, size)
        softened[count], tangent.softened_count[hinge.plane] = place, count + 1
    group.held_slope[lane], group.held_offset[lane] = slope, offset
    group.ductility_slope[lane] = hinge.per_rotation + hinge.per_moment * slope
    group.ductility_offset[lane] = hinge.per_moment * offset
    _note_pivot(frame, pivot if sway > 0 else 0.0, hinge.storey)


@inlined
def _follow_storeys(frame: Frame, tangent: Tangent, storeys: Group, g: int) -> None:
    """Bring the slopes of a group of storeys' dampers and devices into W."""
    slope, product = load(storeys.spring_slope) + load(storeys.device_slope), tangent.pair[1]
    waiting = above(magnitude(slope - load(storeys.held_slope)), 0.0)
    while waiting:
        lane = lowest_lane(waiting)
        waiting &= waiting - 1
        own = storeys.spring_slope[lane] + storeys.device_slope[lane]
        steeper, storeys.held_slope[lane] = own - storeys.held_slope[lane], own
        _set_row(product, 1.0, tangent.inverse[g * WIDE + lane], len(product))
        pivot = 1 + steeper * product[g].lanes[lane]
        _update_inverse(tangent.inverse, product, steeper / pivot)
        _note_pivot(frame, pivot, g * WIDE + lane + 1)


@inner
def follow_lines(space: Workspace, tangent: Tangent, members: Members) -> None:
    """Bring every line that has changed into the matrices, and renew these if they are worn."""
    frame, is_fresh = space.frame[0], False
    while frame.stale:
        if frame.wear > _MOST_WEAR:
            _start_afresh(space, tangent, members)
            is_fresh = True
        for g in range(len(space.hinges)):
            group = space.hinges[g]
            if not group.stale:
                continue
            waiting = above(magnitude(load(group.spring_slope) - load(group.held_slope)), 0.0)
            waiting |= above(magnitude(load(group.spring_offset) - load(group.held_offset)), 0.0)
            group.stale = 0
            while waiting:
                _follow_hinge(frame, space, tangent, members, g, lowest_lane(waiting))
                waiting &= waiting - 1
        for g in range(len(space.storeys)):
            if space.storeys[g].stale:
                space.storeys[g].stale = 0
                _follow_storeys(frame, tangent, space.storeys[g], g)
        if is_fresh:
            frame.wear = 0.0
        frame.stale = frame.wear > _MOST_WEAR
