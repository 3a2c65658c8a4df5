"""A spring's yield point for each kind of motion, as fitted up to that motion's limit drift."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import BeforeValidator

from ..base.errors import InputError
from ..base.schema import Checked, Force, Length, Quantity, keywords
from .limit_table import MOTIONS, by_cycle_factor, motion_name

YIELD_KEYS = ("yield_force", "yield_drift")


class YieldPoint(Checked):
    """What the energy method takes for a spring under one kind of motion.

    Parameters
    ----------
    yield_force, yield_drift : float or str
        The yield point in kN and m.
    limit_drift : float or str, optional
        A frame's limit drift δs in m.
    """

    yield_force: Force
    yield_drift: Length
    limit_drift: Length | None = None

    @keywords
    def __init__(
        self, *, yield_force: Quantity, yield_drift: Quantity, limit_drift: Quantity | None = None
    ) -> None: ...


def _point(given: object) -> YieldPoint:
    if isinstance(given, Mapping):
        return YieldPoint(**given)
    if not isinstance(given, YieldPoint):
        raise InputError(f"it must be a table with yield_force and yield_drift, not {given!r}.")
    return given


def _points(given: object) -> dict[str, YieldPoint]:
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"give a table of yield points for any of {', '.join(MOTIONS)}.")
    points = by_cycle_factor(given, _point)
    return {motion_name(factor): points[factor] for factor in sorted(points)}


ByMotion = Annotated[dict[str, YieldPoint], BeforeValidator(_points)]


def scaled_points(points: ByMotion, force: float, drift: float) -> ByMotion:
    """Return the yield points with their forces and drifts multiplied by these factors."""
    return {
        motion: point.model_copy(
            update={
                "yield_force": force * point.yield_force,
                "yield_drift": drift * point.yield_drift,
            }
        )
        for motion, point in points.items()
    }
