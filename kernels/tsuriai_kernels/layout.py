"""The records that Python and the kernels exchange. This is plain Python."""

import math
from typing import Annotated, NamedTuple

from .simd.structs import WIDE, Floats, Struct, Structs, allocate  # noqa: F401

FRAME, DAMPER = 0, 1  # the roles of a spring
PARAMETER_SLOTS = 8


class Skeleton(Struct):
    """A spring's skeleton, and its hysteresis rule."""

    turn: int  # the address of the rule's code, which holds only in this process
    stiffness: float  # K0, the first slope
    crack_drift: float  # δc, or 0 without a crack point
    crack_force: float  # Qc, or 0 without a crack point
    yield_drift: float  # δy, or infinity without a yield point
    yield_force: float  # Qy
    post_slope: float  # the slope after yield
    post_yield: float  # that slope over Qy/δy
    failure_drift: float  # where a falling skeleton reaches zero force, or infinity; 0 once spent
    parameters: Annotated[Floats, "f8", PARAMETER_SLOTS]  # the rule's own, which have no units


class Oscillator(Skeleton):
    """A unit mass on a spring, with the dashpot c = dashpot + tangent_damping·(current slope)."""

    dashpot: float
    tangent_damping: float


class ModelSpring(Skeleton):
    """One of a model's springs."""

    role: int  # FRAME or DAMPER
    tangent_damping: float  # it adds this times its current slope to the dashpot beside it
    fatigue_drift: float  # an amplitude on its fatigue curve
    fatigue_cycles: float  # its life at that amplitude, or 0 without a fatigue curve
    fatigue_exponent: float  # k, in amplitude ∝ life^−k


class Knot(Struct):
    """A corner of a dashpot's law, which is a polyline from the origin. Its last leg has no end."""

    velocity: float
    force: float


class Maxwell(Struct):
    """A viscous device: a dashpot in series with a spring."""

    stiffness: float  # K of the spring; 0 in a slot that holds no device
    first_knot: int  # where its dashpot's law starts in the array of knots
    knot_count: int


class Storey(Struct):
    """A storey and the floor on top of it."""

    mass: float
    height: float
    p_delta: float  # the slope of P-delta, which is negative
    collapse_drift: float
    changes_strength: int  # whether its springs' strength can change, and that drift with it
    only_softens: int  # whether none of them stiffens again in a swing, as one that slips does
    falling_slope: float  # the sum of the steepest falls of its springs
    dashpot: float  # the constant part of the structural damping across the storey
    device_dashpot: float  # ΣC of the devices that are bare linear dashpots
    mass_dashpot: float  # the floor's dashpot to the ground
    spring_count: int
    bending_stiffness: float  # EI/h, or 0 if the storey does not bend
    bending_dashpot: float


class Soil(Struct):
    """A foundation on the soil's springs and dashpots. A spring of 0 is rigid."""

    mass: float  # or 0 if it does not sway
    sway_stiffness: float
    sway_dashpot: float
    rocking_stiffness: float
    rocking_dashpot: float


class Models(NamedTuple):
    """Buildings with equally many storeys. A storey's springs and devices fill its first slots."""

    storeys: Structs  # Storey, by model and storey
    springs: Structs  # ModelSpring, by model, storey and slot
    devices: Structs  # Maxwell, by model, storey and slot
    knots: Structs  # Knot
    soils: Structs  # Soil, by model


class Job(Struct):
    """One analysis: a model, and the samples of ground acceleration that drive it."""

    step: float  # Δt
    start: int  # the index of its first sample
    substeps: int  # the steps into which each interval between samples is cut
    steps: int  # in all
    model: int


class BuildingJob(Job):
    """The analysis of a building."""

    ground_scale: float  # the factor on the samples
    row: int  # its place among all the jobs, and so in the springs' energies
    watch_from: int  # the step at which the peak drifts start again, or 0
    history_row: int  # its first row in the histories


class OscillatorJob(Job):
    """The analysis of an oscillator."""

    strength_factor: float  # the factor on the skeleton's forces and drifts


class Totals(Struct):
    """How a run ended, and its energies."""

    input: float  # E
    peak_input: float  # the largest E
    kinetic: float  # Wk
    damping: float  # Wh, the work of all viscous forces
    damage: float  # ED, the largest E − Wh
    elastic: float  # what the springs of bending and of the soil hold
    steps: int  # those that were taken
    collapsed: int  # the storey that fell, counted from 1, or 0


class StoreyResult(Struct):
    """What a run did to a storey and the floor on top of it. Peaks are magnitudes."""

    peak_drift: float
    peak_shear_drift: float  # only of a building that bends
    final_drift: float
    residual_drift: float  # NaN if the storey has no single point of rest
    peak_shear: float  # of the springs
    peak_acceleration: float  # absolute
    peak_displacement: float  # relative to the ground
    peak_inertia_force: float  # of the floors at and above
    peak_overturning: float  # the moment of those forces about the storey's foot
    frame_work: float
    damper_work: float
    frame_recoverable: float
    damper_recoverable: float
    viscous_work: float
    peak_viscous_force: float
    frame_damage: float  # the largest Miner's sum among the role's springs
    damper_damage: float


class OscillatorResult(Struct):
    """What a run did to an oscillator. Peaks are magnitudes."""

    peak_drift: float
    mean_peak_drift: float  # of the two directions
    residual_drift: float  # NaN if it has no single point of rest
    peak_shear: float
    peak_acceleration: float  # absolute
    work: float
    recoverable: float


class Histories(NamedTuple):
    """A row for each step of each run, or no rows at all. Storey values have a column a storey."""

    input: Floats
    kinetic: Floats
    damping: Floats
    drift: Floats
    frame_force: Floats
    damper_force: Floats
    viscous_force: Floats
    shear_drift: Floats  # with no columns unless the building bends
    acceleration: Floats
    velocity: Floats
    plastic_energy: Floats


NOTCH = 0.0005  # strengths are sought in whole notches of ln(strength) below the elastic one
DEEPEST = round(math.log(1e4) / NOTCH)


class Search(Struct):
    """A search for the greatest strength at which an oscillator reaches a ductility."""

    target: float  # that ductility
    elastic: float  # the least strength that stays elastic
    notch: int  # the one on trial
    short: int  # the last notch that fell short of the target
    stride: int  # the notches that it is safe to pass over from there
    reached: int  # the first notch that reached the target, or −1 for none
