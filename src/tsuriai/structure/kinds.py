"""What buildings of every kind are asked, so that nothing above needs to tell the kinds apart."""

import numpy as np

from ..base.errors import InputError, warn
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray
from .arrays import heights, isolators
from .building import Building, altered
from .skeleton import as_mounted
from .spring import Spring, post_slope
from .stiffness import bends, p_delta_slopes

_FLAT = 0.01  # a post_yield below this is as good as none


def superstructure(building: Building) -> BoolArray:
    """Return the storeys that have a drift angle: all but the isolators under a building.

    Their drift is judged as a length, and as an angle would dwarf the storeys'.
    """
    ordinary = ~isolators(building)
    return ordinary if ordinary.any() else ~ordinary


def angle_heights(building: Building) -> FloatArray:
    """Return the heights in m that drift angles are taken over, and NaN where there is none."""
    return np.where(superstructure(building), heights(building), np.nan)


def largest_drift_angle(building: Building, peak_drift: FloatArray) -> FloatArray:
    """Return each run's largest drift angle in rad, given its peak drifts by storey."""
    return (peak_drift / heights(building))[:, superstructure(building)].max(axis=1)


def as_moment_frame(building: Building, as_frame: bool) -> Building:
    """Return the building that --as-frame runs, if that is asked for."""
    if not isinstance(as_frame, bool):
        raise InputError(f"as_frame must be True or False, not {as_frame!r}.")
    if not (as_frame and isinstance(building, Building)) or building.moment_frame:
        return building
    return altered(building, moment_frame={})


def may_be_steel(frame: Spring) -> bool:
    """Return whether a storey's frame spring is one that steel members could give."""
    return frame.rule in ("bilinear", "trilinear") and frame.post_yield >= 0


def may_be_steel_frame(building: Building) -> bool:
    """Return whether a building is run as storey springs that a moment frame could stand for."""
    if building.planes or building.moment_frame or bends(building) or len(building.storeys) < 2:
        return False
    return not any(storey.isolation for storey in building.storeys) and all(
        may_be_steel(frame) for storey in building.storeys for frame in storey.frames
    )


def warn_of_flat_springs(building: Building) -> None:
    """Warn of storey springs that P-delta turns downhill, where a frame's columns would not."""
    if not (building.p_delta and may_be_steel_frame(building)):
        return
    if any(
        all(frame.post_yield < _FLAT for frame in storey.frames)
        and sum(post_slope(as_mounted(spring)) for spring in storey.springs()) + p_delta < 0
        for storey, p_delta in zip(building.storeys, p_delta_slopes(building), strict=True)
    ):
        warn(
            Phrase(
                "{name}: flat storey springs with P-delta overstate a steel frame's drift 1.4 to "
                "2.2 times, and may collapse where it stands; --as-frame gives them columns.",
                name=building.name,
            )
        )


def refuse_members(building: Building, work: str) -> None:
    """Refuse a frame of members for some `work`, such as "dampers", that needs storey springs."""
    if isinstance(building, Building) and building.planes:
        raise InputError(
            f"{work} works on storey springs, and this is a frame of members; `tsuriai pushover "
            "MODEL --out FILE` writes its shear model."
        )
