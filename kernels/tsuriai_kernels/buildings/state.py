"""What is kept of shear buildings while they run, one building in each lane.

Time is counted in steps, so velocities and accelerations are lengths. Energies are held doubled,
which saves the ½ of each trapezoid. The symbols are those of the equations in `step`.
"""

from typing import NamedTuple

from ..elements.fatigue import Rainflow
from ..simd.structs import Array, Floats, LaneInts, Lanes, Place, Struct, Structs


class Building(Struct):
    """The ground motion, and the energies of the whole building."""

    ground_scale: Lanes  # turns a sample of the record into Y_0
    per_step_squared: Lanes  # 1/Δt²
    ground: Lanes  # Y_0 at the end of the last step
    trial_ground: Lanes  # Y_0 at the end of this one
    input: Lanes  # 2·E
    damping: Lanes  # 2·Wh
    peak_input: Lanes  # the largest 2·E
    damage: Lanes  # 2·ED, the largest 2·(E − Wh)
    model: LaneInts
    first_spare: Place  # in the array of springs, the room after the live ones
    next_spare: Place  # the first place of that room that this step's trials have not taken


class Floor(Struct):
    """A floor and the storey under it. What every step reads comes first, to share cache lines."""

    free_acceleration: Lanes  # H·e: what Y would be if the floor below had none
    transmissibility: Lanes  # L: the share of the floor below's Y that this one takes on
    acceleration: Lanes  # Y, absolute
    predicted_drift: Lanes  # z
    predicted_velocity: Lanes  # w
    drift: Lanes  # δ at the end of the last step
    trial_drift: Lanes  # δ at the end of this one
    low: Lanes  # the least drift at which all the springs' branches hold
    high: Lanes  # the greatest
    direction: Lanes  # ±1 if a branch holds only while the drift moves that way, or else 0
    dashpot: Lanes  # c, of structural damping and of bare dashpots
    dashpot_force: Lanes  # at the end of the last step
    spring_slope: Lanes  # the springs' shear is spring_offset + spring_slope·δ
    spring_offset: Lanes
    stiffness: Lanes  # with P-delta and Maxwell devices, the shear is offset + stiffness·δ
    offset: Lanes
    flexibility: Lanes  # H
    mass: Lanes
    mass_above: Lanes  # at and above this floor
    height: Lanes
    collapse_drift: Lanes
    branch_max: Lanes  # the greatest drift on the springs' present branches
    branch_min: Lanes  # the least
    peak_acceleration: Lanes
    peak_displacement: Lanes  # up to the step before the last
    peak_inertia_force: Lanes  # Σm·Y at and above
    peak_overturning: Lanes
    peak_drift: Lanes  # up to the last `note_peaks`
    peak_shear: Lanes  # of the springs, likewise
    inertia: Lanes  # D
    passed_inertia: Lanes  # Z·L: what this floor and those above add to the D of the floor below
    p_delta: Lanes  # its slope
    mass_dashpot: Lanes  # the floor's dashpot to the ground
    mass_dashpot_load: Lanes  # R
    mass_dashpot_force: Lanes  # at the end of the last step
    device_slope: Lanes  # the Maxwell devices' force in this step is device_offset + device_slope·δ
    device_offset: Lanes
    device_dashpot: Lanes  # the part of c that is bare dashpots
    viscous_force: Lanes  # of all the devices, at the end of the last step
    viscous_work: Lanes  # doubled
    peak_viscous_force: Lanes
    last_move: Lanes  # the drift's last change that was not 0, if cycles are counted
    stale: int  # whether a slope or dashpot has changed since H and L were worked out
    leaving: int  # the mask of the lanes whose trial drift has left the springs' branches
    on_trial: int  # the mask of the lanes whose springs have been moved in this step
    first_device: int  # the storey's place in the array of devices
    device_count: int
    has_devices: int  # whether it has a viscous device of any kind, in any model
    counts_cycles: int  # whether it has a fatigue curve, in any model


class LaneStorey(Struct):
    """A storey in one lane: its springs, and the search for their branches within a step."""

    first_spring: Place  # in the array of springs
    end_spring: Place  # the place after its last
    first_saved: Place  # on trial, where its springs are kept as they began the step
    constant_dashpot: float  # the part of c that does not follow the springs' slopes
    piece: int  # the piece on trial, counted from the one on which the step began
    start_drift: float  # where the step began
    last_direction: float  # its latest move under the least-index rule


class Device(Struct):
    """A Maxwell device in each lane. The symbols are those of the equations in `devices`."""

    stiffness: Lanes  # K
    predictor_offset: Lanes  # P = predictor_offset + K·δ in this step
    predictor: Lanes  # P
    slope: Lanes  # on the present segment, F = offset + slope·P
    offset: Lanes
    low: Lanes  # the least P of that segment
    high: Lanes  # the greatest
    force: Lanes  # F at the end of the last step
    last_direction: Lanes  # its latest move under the least-index rule
    segment: LaneInts  # its place in the array of segments
    centre: LaneInts  # the place of the segment through the origin
    storey: int
    slot: int  # among that storey's devices


class Segment(Struct):
    """A straight piece of a device's F against P: F = offset + slope·P for low ≤ P ≤ high."""

    low: float
    high: float
    slope: float
    offset: float


class Workspace(NamedTuple):
    """What every run needs."""

    building: Array[Building]  # one
    floors: Array[Floor]
    storeys: Array[LaneStorey]  # by storey and lane
    springs: Structs


class Equipment(NamedTuple):
    """What only viscous devices and fatigue curves need. Without it, their code is not compiled."""

    devices: Array[Device]
    segments: Array[Segment]
    rainflows: Array[Rainflow]  # by storey and lane
    damage: Floats  # Miner's sums, by storey, lane and slot of spring
