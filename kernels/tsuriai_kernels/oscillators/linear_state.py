"""What is kept of linear oscillators, ü + c·u̇ + k·u = −ẍg per unit mass, one in each lane."""

from typing import NamedTuple

from ..simd.structs import Array, Floats, Lanes, Struct

LONGEST_STRIDE = 16  # intervals; a stretch is a whole number of these


class Oscillators(Struct):
    """A group of oscillators, and their results."""

    frequency: Lanes  # ω
    stiffness: Lanes  # k = ω²
    viscous: Lanes  # c = 2hω
    lag: Lanes  # 1/2c
    sd: Lanes  # the peak of |u|
    sv: Lanes  # the peak of |u̇|
    sa: Lanes  # the peak of |ü + ẍg|
    input_energy: Lanes  # E = −∫ẍg·du, at the record's end
    final_displacement: Lanes  # u at the record's end
    final_velocity: Lanes  # u̇ at the record's end
    timed_peak: Lanes  # Sd or Sa again, as found between the samples
    peak_sample: Lanes  # when that came, in samples from the start
    substeps: int  # into which the search for peaks cuts the interval between two samples
    stride: int  # the intervals that a survey for peaks alone may take in one step


class Transition(Struct):
    """A column of a step's transition matrix.

    The four columns are the states after a step from a unit u, u̇, ẍg and rate of ẍg. Those of
    a stride are from a unit u and u̇, and then from a unit value of each of its samples.
    """

    displacement: Lanes  # u
    velocity: Lanes  # u̇


class Stretch(Struct):
    """The response within a few samples of the record."""

    displacement: Lanes  # u at its start
    velocity: Lanes  # u̇ at its start
    sd_bound: Lanes  # |u| stays below this within it
    sv_bound: Lanes  # the same for |u̇|
    sa_bound: Lanes  # the same for |ü + ẍg|


class Shaking(Struct):
    """The ground's part in a stretch, which all oscillators share."""

    peak: float  # of |ẍg| within it
    peak_rate: float  # of the rate of ẍg within it
    square_integral: float  # at least ∫ẍg² dt, from its start to the record's end


class Cut(Struct):
    """Where a record lies among others, and how it is cut into stretches."""

    start: int  # its first sample
    end: int  # the one after its last
    length: int  # of a stretch, in intervals
    count: int  # of stretches


class Pass(NamedTuple):
    """A record cut into stretches, and the room that one group of oscillators works in."""

    ground: Floats  # ẍg
    dt: float
    length: int  # of a stretch, in intervals
    shaking: Array[Shaking]
    stretches: Array[Stretch]
    transition: Array[Transition]
    stride_transition: Array[Transition]
