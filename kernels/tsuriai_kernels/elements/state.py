"""What is kept of springs and viscous devices while they run, one analysis in each lane.

A solver derives its own records from `Bundle` and `Trials`, and adds what places them.
"""

from typing import TypeVar

from ..simd.structs import LaneInts, Lanes, Place, Struct


class Bundle(Struct):
    """Springs and viscous devices in parallel, which share one drift."""

    drift: Lanes  # δ at the end of the last step
    trial_drift: Lanes  # δ at the end of this one
    low: Lanes  # the least drift at which all the springs' branches hold
    high: Lanes  # the greatest
    direction: Lanes  # ±1 if a branch holds only while the drift moves that way, or else 0
    dashpot: Lanes  # c, of structural damping and of bare dashpots
    branch_max: Lanes  # the greatest drift on the springs' present branches
    branch_min: Lanes  # the least
    spring_slope: Lanes  # the springs' force is spring_offset + spring_slope·δ
    spring_offset: Lanes
    device_slope: Lanes  # the Maxwell devices' force in this step is device_offset + device_slope·δ
    device_offset: Lanes
    peak_drift: Lanes  # up to the last `note_peaks`
    peak_shear: Lanes  # of the springs, likewise
    viscous_force: Lanes  # of all the devices, at the end of the last step
    viscous_work: Lanes  # doubled
    peak_viscous_force: Lanes
    last_move: Lanes  # the drift's last change that was not 0, if cycles are counted
    stale: int  # whether a line or the dashpot has changed; the solver clears it
    leaving: int  # the mask of the lanes whose trial drift has left the springs' branches
    on_trial: int  # the mask of the lanes whose springs have been moved in this step
    turned: int  # that mask, as the last `keep_trials` found it
    first_device: int  # its place in the array of devices
    device_count: int


AnyBundle = TypeVar("AnyBundle", bound=Bundle)


class LaneBundle(Struct):
    """A bundle in one lane: its springs, and the search for their branches within a step."""

    first_spring: Place  # in the array of springs
    end_spring: Place  # the place after its last
    first_saved: Place  # on trial, where its springs are kept as they began the step
    constant_dashpot: float  # the part of c that does not follow the springs' slopes
    piece: int  # the piece on trial, counted from the one on which the step began
    start_drift: float  # where the step began
    last_direction: float  # its latest move under the least-index rule


class Trials(Struct):
    """The room in the array of springs where those on trial are saved."""

    first_spare: Place  # the place after the live springs
    next_spare: Place  # the first place that this step's trials have not taken
    has_spent: int  # whether a spring that carries nothing has been met; the solver clears it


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
    bundle: int  # the place of its bundle
    slot: int  # among that bundle's devices


class Segment(Struct):
    """A straight piece of a device's F against P: F = offset + slope·P for low ≤ P ≤ high."""

    low: float
    high: float
    slope: float
    offset: float
