"""Finding the branches on which a frame's step ends.

It is the search of `elements.bundles`, but all lanes belong to one analysis. So under the
least-index rule one spring moves at a time: hinges first, then storeys, then viscous devices.
"""

from ..elements.bundles import TOGETHER, exit_direction, shift_bundles
from ..elements.devices import shift_devices, solve_devices
from ..simd.compiler import inlined, inner
from ..simd.lanes import lowest_lane
from ..simd.structs import WIDE, Array, Structs
from .layout import Hinge
from .state import Equipment, Frame, Group, Workspace

_ROUNDING = 1e-3  # of a hinge's yield rotation; no rounding puts it farther off its branch


@inner
def _first_to_move(groups: Array[Group], owns: Structs) -> tuple[int, float]:
    """Leave only the first spring that may move as `leaving`; return its place and direction."""
    place, direction = -1, 0.0
    for g in range(len(groups)):
        waiting, groups[g].leaving = groups[g].leaving, 0
        while waiting and place < 0:
            lane = lowest_lane(waiting)
            waiting &= waiting - 1
            direction = exit_direction(groups[g], lane)
            sent_back = (
                groups[g].on_trial >> lane & 1 and owns[g, lane].last_direction == -direction
            )
            if direction != 0 and not sent_back:
                place, groups[g].leaving = g * WIDE + lane, 1 << lane
    return place, direction


@inner
def _forget_directions(owns: Structs, before: int) -> None:
    for place in range(before):
        owns[place >> 3, place & 7].last_direction = 0.0


@inner
def _check_joints(frame: Frame, groups: Array[Group], hinges: Array[Hinge]) -> None:
    """Count a hinge that no branch will hold as a collapse.

    Its strength falls so steeply that the members around it cannot follow, and its joint snaps.
    """
    for place in range(len(hinges)):
        group, lane = groups[place >> 3], place & 7
        off = max(
            group.trial_drift[lane] - group.high[lane], group.low[lane] - group.trial_drift[lane]
        )
        if off * hinges[place].per_rotation > _ROUNDING:
            frame.fallen = hinges[place].storey


@inlined
def _shift_devices(space: Workspace, equipment: Equipment, rounds: int, moved: int) -> int:
    """Move the devices that left their segment; return whether these or any springs moved."""
    devices, alone = equipment.devices, rounds >= TOGETHER
    if not (solve_devices(space.storeys, devices) or alone) or space.frame[0].fallen:
        return moved
    for lane in range(WIDE if alone else 1):
        barred = (-1 if moved else ~(1 << lane)) if alone else 0
        now = shift_devices(
            space.storeys, equipment.owns, devices, equipment.segments, rounds, barred
        )
        if now != barred:
            if alone:
                _forget_directions(space.owns, len(space.groups) * WIDE)
                for earlier in range(lane * len(devices)):
                    devices[earlier % len(devices)].last_direction[earlier // len(devices)] = 0.0
            return 1
    return moved


@inlined
def shift(
    space: Workspace,
    equipment: Equipment | None,
    hinges: Array[Hinge],
    any_leaving: int,
    rounds: int,
) -> bool:
    """Move what has left its branch, after so many rounds; return whether anything moved.

    Nothing does once the frame has collapsed.
    """
    moved, place, direction = 0, -1, 0.0
    if any_leaving and not space.frame[0].fallen:
        if rounds >= TOGETHER:
            place, direction = _first_to_move(space.groups, space.owns)
        moved = shift_bundles(space.frame[0], space.groups, space.owns, space.springs, 0)
        if place >= 0:
            space.owns[place >> 3, place & 7].last_direction = direction
            _forget_directions(space.owns, place)
    if equipment is not None:
        moved = _shift_devices(space, equipment, rounds, moved)
    if rounds >= TOGETHER and not moved:
        _check_joints(space.frame[0], space.groups, hinges)
    return moved != 0
