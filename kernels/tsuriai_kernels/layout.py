"""The records that Python and the kernels exchange."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Struct = Any  # one element of a record array, with its fields as attributes
Structs = Any  # a record array
Floats = NDArray[np.float64]

NARROW, WIDE = 4, 8  # analyses that advance together, one in each lane of a vector
FRAME, DAMPER = 0, 1


def struct(names: str, **others: Any) -> np.dtype[Any]:
    """Return a record type with a float for each of `names`, followed by `others`."""
    return np.dtype([*((name, "f8") for name in names.split()), *others.items()])


def lane_struct(names: str) -> dict[int, np.dtype[Any]]:
    """Return, by width, a record type with one float a lane for each of `names`."""
    return {n: struct("", **dict.fromkeys(names.split(), ("f8", n))) for n in (NARROW, WIDE)}


def allocate(shape: int | tuple[int, ...], dtype: np.dtype[Any], zeroed: bool = True) -> Structs:
    """Return records that start on a cache line, so that no vector straddles two."""
    count = shape if isinstance(shape, int) else math.prod(shape)
    raw = (np.zeros if zeroed else np.empty)(count * dtype.itemsize + 64, np.uint8)
    return np.ndarray(shape, dtype, raw, -raw.ctypes.data % 64)


# Without a crack point, crack_drift = crack_force = 0. `failure_drift` is where a falling
# skeleton reaches zero force, and infinite otherwise.
SKELETON = struct(
    "rule stiffness crack_drift crack_force yield_drift yield_force post_slope failure_drift "
    "unloading_exponent slip_exponent"
)

# The branch in force is Q = offset + slope·δ for low ≤ δ ≤ high. `way` is ±1 if it holds only
# while the drift moves that way, and 0 if it holds both ways. Peaks are magnitudes, positive
# side first. `work` is counted up to the drift `anchor`. `memory` belongs to the rule.
SPRING = struct(
    " ".join(SKELETON.names or ()) + " slope offset low high way work anchor",
    peak_drift=("f8", 2),
    peak_force=("f8", 2),
    memory=("f8", 15),
)

# One analysis. Its record starts at ground[start], and each interval of it is cut into
# `substeps`. `history` is its first row in the history arrays.
JOB = struct("step scale", start="i8", substeps="i8", steps="i8", model="i8", history="i8")

# A search for a strength, in notches of ln(strength) below the `elastic` one. It holds the notch on
# trial, the last that fell `short` of the target, the `stride` that is safe from there, and the
# first notch that `reached` the target, or −1 for none.
SEARCH = struct("target elastic", notch="i8", short="i8", stride="i8", reached="i8")
NOTCH = 0.0005
DEEPEST = round(math.log(1e4) / NOTCH)

# A storey's dashpot is viscous + frame_viscous·Kf + damper_viscous·Kd, on the current slopes.
# `mass_viscous` is the floor's dashpot to the ground, and `p_delta` a (negative) slope.
STOREY = struct("mass p_delta collapse_drift viscous frame_viscous damper_viscous mass_viscous")

# `collapsed` is the storey that fell, counted from 1, or 0.
TOTALS = struct("input peak_input kinetic damping damage", steps="i8", collapsed="i8")

# `mean_peak_drift`, the mean of the two directions, is kept for oscillators only.
STOREY_RESULT = struct(
    "peak_drift mean_peak_drift final_drift residual_drift peak_shear peak_acceleration "
    "frame_work damper_work frame_recoverable damper_recoverable"
)

STOREY_HISTORY = struct("drift frame_force damper_force acceleration")
ENERGY_HISTORY = struct("input kinetic damping")
