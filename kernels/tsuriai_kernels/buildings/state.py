"""What is kept of shear buildings while they run, one building in each lane.

Time is counted in steps, so velocities and accelerations are lengths. Energies are held doubled,
which saves the ½ of each trapezoid. The symbols are those of the equations in `step`.
"""

from typing import NamedTuple

from ..elements.fatigue import Rainflow
from ..elements.state import Bundle, Device, LaneBundle, Segment, Trials
from ..simd.structs import Array, Floats, LaneInts, Lanes, Struct, Structs


class Building(Trials):
    """The ground motion, and the energies of the whole building."""

    ground_scale: Lanes  # turns a sample of the record into Y_0
    per_step_squared: Lanes  # 1/Δt²
    ground: Lanes  # Y_0 at the end of the last step
    trial_ground: Lanes  # Y_0 at the end of this one
    input: Lanes  # 2·E
    damping: Lanes  # 2·Wh
    peak_input: Lanes  # the largest 2·E
    damage: Lanes  # 2·ED, the largest 2·(E − Wh)
    calm: Lanes  # while no floor's |Y| passes it, no acceleration, force or moment sets a peak
    model: LaneInts
    watched: int  # the mask of the lanes in which P-delta acts on a strength that changes


class Floor(Bundle):
    """A floor's mass and its row of the equations, on the bundle that is the storey under it."""

    free_acceleration: Lanes  # H·e: what Y would be if the floor below had none
    transmissibility: Lanes  # L: the share of the floor below's Y that this one takes on
    acceleration: Lanes  # Y, absolute
    predicted_drift: Lanes  # z
    predicted_velocity: Lanes  # w
    dashpot_force: Lanes  # at the end of the last step
    stiffness: Lanes  # with P-delta and Maxwell devices, the shear is offset + stiffness·δ
    offset: Lanes
    flexibility: Lanes  # H
    mass: Lanes
    mass_above: Lanes  # at and above this floor
    height: Lanes
    collapse_drift: Lanes
    peak_acceleration: Lanes
    peak_displacement: Lanes  # up to the step before the last
    peak_inertia_force: Lanes  # Σm·Y at and above
    peak_overturning: Lanes
    inertia: Lanes  # D
    passed_inertia: Lanes  # Z·L: what this floor and those above add to the D of the floor below
    p_delta: Lanes  # its slope
    mass_dashpot: Lanes  # the floor's dashpot to the ground
    mass_dashpot_load: Lanes  # R
    mass_dashpot_force: Lanes  # at the end of the last step
    device_dashpot: Lanes  # the part of c that is bare dashpots
    has_devices: int  # whether it has a viscous device of any kind, in any model
    counts_cycles: int  # whether it has a fatigue curve, in any model


class Bend(Struct):
    """What bending adds to a `Floor`, whose bundle then has the shear drift; see `bending`.

    In an array of them the soil comes first, and the last stays zero, for what is above the roof.
    """

    z11: Lanes  # the Z that it hands down
    z12: Lanes
    z22: Lanes
    f11: Lanes  # A⁻¹, with the sign of f12 turned
    f12: Lanes
    f22: Lanes
    x11: Lanes
    x12: Lanes
    x21: Lanes
    x22: Lanes
    free_move: Lanes  # A⁻¹·e; once solved, Δ and κ
    free_turn: Lanes
    moved: Lanes  # the floor's y
    half_height: Lanes  # a
    inertia: Lanes  # m/Δt²
    stiffness: Lanes  # against turning
    dashpot: Lanes
    rigidity: Lanes  # B
    angle: Lanes  # the floor's rotation less that of the one below
    angle_velocity: Lanes
    shear_velocity: Lanes
    drift: Lanes  # δ, of shear and bending together
    displacement: Lanes  # the floor's, relative to the ground
    velocity: Lanes
    peak_drift: Lanes
    peak_displacement: Lanes
    mass: Lanes  # the rest is of the soil alone
    acceleration: Lanes  # absolute
    sway_stiffness: Lanes
    sway_dashpot: Lanes
    sway_rigidity: Lanes  # G


class Workspace(NamedTuple):
    """What every run needs."""

    building: Array[Building]  # one
    floors: Array[Floor]
    storeys: Array[LaneBundle]  # by storey and lane
    springs: Structs


class Equipment(NamedTuple):
    """What only viscous devices and fatigue curves need. Without it, their code is not compiled."""

    devices: Array[Device]
    segments: Array[Segment]
    rainflows: Array[Rainflow]  # by storey and lane
    damage: Floats  # Miner's sums, by storey, lane and slot of spring
