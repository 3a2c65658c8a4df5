"""What is kept of a frame while it runs. Energies are held doubled, as trapezoids give them."""

from typing import NamedTuple

from ..elements.fatigue import Rainflow
from ..elements.state import Bundle, Device, LaneBundle, Segment, Trials
from ..simd.structs import Array, Floats, Lanes, Struct, Structs

MOVES, COASTING, GAINS = range(3)  # x, x₀ = Δt times the drifts' velocities, and K times either


class Frame(Trials):
    """The ground motion, the energies, and the state of the equations."""

    rate: float  # 2/Δt
    ground: float  # its acceleration at the end of the last step
    input: float  # 2·E
    damping: float  # 2·Wh
    peak_input: float  # the largest 2·E
    damage: float  # 2·ED, the largest 2·(E − Wh)
    wear: float  # the rounding that updates may have left in the matrices, in units of the last bit
    snaps: int  # the updates in this step whose pivot was not positive
    stale: int  # whether a line has changed that the matrices do not hold yet
    has_yielded: int  # whether a hinge has left its first slope
    fallen: int  # the storey that has collapsed, from 1, or 0


class Group(Bundle):
    """WIDE hinges, or the dampers of WIDE storeys."""

    start: Lanes  # a hinge's e at the last step's drifts, on the present lines of all hinges
    ductility: Lanes  # μ at the end of the last step
    ductility_slope: Lanes  # on the present line, μ = ductility_offset + ductility_slope·e
    ductility_offset: Lanes
    peak_ductility: Lanes
    held_slope: Lanes  # the line that the matrices hold
    held_offset: Lanes
    counted: int  # the mask of the lanes whose cycles are counted


class Floor(Struct):
    """A floor and the storey under it. Its motion is relative to the ground."""

    mass: float
    height: float
    p_delta: float  # its slope
    collapse_drift: float
    mass_dashpot: float  # to the ground
    dashpot: float  # across the storey, with the bare viscous devices
    device_dashpot: float  # those alone
    inertia: float  # Σ(4·m/Δt² + 2·mass_dashpot/Δt) at and above
    displacement: float
    velocity: float
    acceleration: float
    drift_velocity: float
    load: float  # the part of r that no corner changes
    residual: float  # r
    frame_shear: float  # Q, of the members at the end of the last step
    start_shear: float  # Q at the last step's drifts, on the present lines
    frame_work: float  # doubled
    peak_shear: float  # of the members and the dampers
    peak_acceleration: float  # absolute
    peak_displacement: float
    peak_inertia_force: float
    peak_overturning: float


class Tangent(NamedTuple):
    """The matrices on the present lines. The symbols are those of `tangent`."""

    per_drift: Structs  # A, by group of hinges and storey
    flexibility: Structs  # H, by place and group within the plane; only the rows of `softened`
    stiffness: Structs  # K, by storey and group of storeys
    inverse: Structs  # W, likewise
    softened: Structs  # by plane, the places of the hinges that are off their first slope
    softened_count: Structs  # by plane
    softening: Floats  # by place, the present slope less the first
    column: Structs  # room for a row of H
    pair: Structs  # room for two rows of W


class Workspace(NamedTuple):
    """What every run needs."""

    frame: Array[Frame]  # one
    floors: Array[Floor]
    groups: Array[Group]  # the hinges, and then the storeys
    hinges: Array[Group]  # a view of the first of those
    storeys: Array[Group]  # and of the others
    owns: Structs  # LaneBundle, by group and lane
    springs: Structs
    moves: Structs  # Row, by MOVES, COASTING or GAINS and by group of storeys
    rainflows: Array[Rainflow]  # by place
    damage: Floats  # Miner's sums, by place


class Equipment(NamedTuple):
    """What only the storeys' viscous devices and fatigue curves need."""

    devices: Array[Device]
    segments: Array[Segment]
    owns: Array[LaneBundle]  # a view of the storeys' own
    rainflows: Array[Rainflow]  # by storey
    damage: Floats  # Miner's sums, by storey and slot of spring
