"""Making room for a frame, and setting it at rest under its long-term loads."""

from math import inf

import numpy as np

from ..elements.bundles import start_bundle
from ..elements.devices import adopt_devices, start_device
from ..elements.fatigue import Rainflow, start_count
from ..elements.springs import new_springs
from ..elements.state import Device, LaneBundle, Segment
from ..layout import FRAME, Models
from ..simd.compiler import inlined, inner
from ..simd.structs import WIDE, Structs
from .layout import Members, Row
from .state import COASTING, Equipment, Floor, Frame, Group, Tangent, Workspace


def new_workspace(members: Members, springs: Structs) -> Workspace:
    """Return room for a frame whose storeys have these springs, by storey and slot."""
    hinge_groups, (storeys, storey_groups) = len(members.per_drift), members.stiffness.shape
    groups = Group.array(hinge_groups + storey_groups, WIDE)
    owns = LaneBundle.array((len(groups), WIDE))
    room = np.where(np.arange(owns.size) < len(members.hinges), 1, springs.shape[1])
    owns["first_spring"] = (np.cumsum(room) - room).reshape(owns.shape)
    frame = Frame.array(1)
    frame["first_spare"] = frame["next_spare"] = live = int(room.sum())
    return Workspace(
        frame=frame,
        floors=Floor.array(storeys),
        groups=groups,
        hinges=groups[:hinge_groups],
        storeys=groups[hinge_groups:],
        owns=owns,
        springs=new_springs(2 * live),
        moves=Row.array((3, storey_groups), WIDE),
        rainflows=Rainflow.array(len(members.hinges), zeroed=False),
        damage=np.zeros(len(members.hinges)),
    )


def new_tangent(members: Members) -> Tangent:
    """Return room for a frame's matrices. Rows of H that are never used take no memory."""
    widest = members.flexibility.shape[1]
    return Tangent(
        per_drift=Row.array(members.per_drift.shape, WIDE, zeroed=False),
        flexibility=Row.array(members.flexibility.shape, WIDE, zeroed=False),
        stiffness=Row.array(members.stiffness.shape, WIDE, zeroed=False),
        inverse=Row.array(members.stiffness.shape, WIDE, zeroed=False),
        softened=np.empty((len(members.planes), WIDE * widest), np.int64),
        softened_count=np.zeros(len(members.planes), np.int64),
        softening=np.zeros(len(members.hinges)),
        column=Row.array(widest, WIDE, zeroed=False),
        pair=Row.array((2, members.stiffness.shape[1]), WIDE),
    )


def new_equipment(models: Models, model: int, space: Workspace) -> Equipment | None:
    """Return room for the storeys' devices and counts of cycles, or None if they have neither."""
    springs, knot_counts = models.springs[model], models.devices["knot_count"][model]
    bare = models.storeys["device_dashpot"][model]
    if not (knot_counts.any() or springs["fatigue_cycles"].any() or bare.any()):
        return None
    groups, slots = np.asarray(space.storeys), knot_counts.shape[1]
    groups["first_device"], groups["device_count"] = slots * np.arange(len(groups)), slots
    devices = Device.array(len(groups) * slots, WIDE)
    devices["bundle"], devices["slot"] = np.divmod(np.arange(len(devices)), max(slots, 1))
    room = 2 * int(knot_counts.max(initial=1))  # for one lane's segments, about its centre
    devices["centre"] = room * np.arange(len(devices) * WIDE).reshape(-1, WIDE) + room // 2
    devices["low"], devices["high"] = -np.inf, np.inf  # for the lanes past the last storey
    return Equipment(
        devices=devices,
        segments=Segment.array(room * len(devices) * WIDE, zeroed=False),
        owns=space.owns[len(space.hinges) :],
        rainflows=Rainflow.array(len(springs), zeroed=False),
        damage=np.zeros(springs.shape),
    )


@inlined
def first_damper(springs: Structs, count: int) -> int:
    """Return the slot of a storey's first damper. The members stand for any frames before it."""
    slot = 0
    while slot < count and springs[slot].role == FRAME:
        slot += 1
    return slot


@inlined
def _start_hinge(space: Workspace, members: Members, place: int) -> None:
    group, lane, hinge = space.hinges[place >> 3], place & 7, members.hinges[place]
    spring = members.springs[place]
    group.drift[lane] = group.start[lane] = hinge.loaded
    group.held_slope[lane], group.held_offset[lane] = group.spring_slope[lane], 0.0
    group.ductility_slope[lane] = hinge.per_rotation + hinge.per_moment * spring.stiffness
    group.ductility_offset[lane] = 0.0
    group.ductility[lane] = group.ductility_slope[lane] * hinge.loaded
    group.peak_ductility[lane] = abs(group.ductility[lane])
    group.counted |= (spring.fatigue_cycles > 0) << lane
    start_count(space.rainflows[place], space.damage[place : place + 1])
    space.rainflows[place].reversals[0] = group.ductility[lane]


@inlined
def _start_floors(space: Workspace, storeys: Structs) -> None:
    frame, inertia = space.frame[0], 0.0
    for i in range(len(storeys) - 1, -1, -1):
        floor, storey = space.floors[i], storeys[i]
        inertia += frame.rate * (frame.rate * storey.mass + storey.mass_dashpot)
        floor.mass, floor.height, floor.inertia = storey.mass, storey.height, inertia
        floor.p_delta, floor.collapse_drift = storey.p_delta, storey.collapse_drift
        floor.mass_dashpot, floor.device_dashpot = storey.mass_dashpot, storey.device_dashpot
        floor.dashpot = storey.dashpot + storey.device_dashpot
        floor.acceleration = -frame.ground  # in equilibrium at rest, a floor does not accelerate
        space.moves[COASTING, i >> 3].lanes[i & 7] = 0.0
        floor.displacement = floor.velocity = floor.drift_velocity = 0.0
        floor.frame_shear = floor.start_shear = floor.frame_work = floor.peak_shear = 0.0
        floor.peak_acceleration = floor.peak_displacement = 0.0
        floor.peak_inertia_force = floor.peak_overturning = 0.0


@inner
def start_frame(
    space: Workspace,
    members: Members,
    storeys: Structs,
    springs: Structs,
    step: float,
    ground: float,
) -> None:
    """Set the frame at rest, given a model's storeys, their springs and the first acceleration."""
    frame, hinges = space.frame[0], len(members.hinges)
    frame.rate, frame.ground, frame.has_yielded, frame.fallen = 2 / step, ground, 0, 0
    frame.input = frame.damping = frame.peak_input = frame.damage = 0.0
    for place in range(len(space.groups) * WIDE):
        given, i = members.springs[:0], place - hinges
        if place < hinges and members.hinges[place].end >= 0:
            given = members.springs[place : place + 1]
        elif 0 <= i < len(storeys):
            count = storeys[i].spring_count
            given = springs[i, first_damper(springs[i], count) : count]
        group, own = space.groups[place >> 3], space.owns[place >> 3, place & 7]
        start_bundle(group, place & 7, own, space.springs, given, 0.0, step)
        if place < hinges:
            _start_hinge(space, members, place)
    _start_floors(space, storeys)
    frame.stale, frame.wear = 1, inf  # so the matrices are worked out afresh


@inner
def start_equipment(
    space: Workspace, equipment: Equipment, models: Models, model: int, step: float
) -> None:
    """Set the storeys' devices at rest, and begin their counts of cycles."""
    for i in range(len(space.floors)):
        storeys, lane = space.storeys[i >> 3], i & 7
        for slot in range(storeys.device_count):
            device, given = (
                equipment.devices[storeys.first_device + slot],
                models.devices[model, i, slot],
            )
            start_device(device, lane, given, models.knots, step, equipment.segments)
        for slot in range(models.springs.shape[2]):
            storeys.counted |= (models.springs[model, i, slot].fatigue_cycles > 0) << lane
        start_count(equipment.rainflows[i], equipment.damage[i])
    for g in range(len(space.storeys)):
        adopt_devices(space.storeys[g], equipment.devices)
