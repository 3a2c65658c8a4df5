"""Warnings of what lies outside the scope of the closed forms.

None suggests another value unless the stated one is the less safe of the two.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, warn
from ..base.phrases import Phrase
from ..structure.arrays import heights
from ..structure.building import Building, altered
from ..structure.limit_drifts import yield_points_fall_short
from ..structure.skeleton import failure_drift
from .balance import Balance
from .energy_balance import EnergyBalance
from .isolation import IsolationBalance
from .secant_period import secant_period

_GREATEST_HEIGHT = 60.0  # m; above it, the law asks for time histories
_PERIOD_GAP = 1.5  # a frame model's Td and a shear model's differ by far less than this factor
_BEAM_YIELD = 4.0  # n of an overall mechanism, the least that the notification has
_SAME_MARGIN = 1.005  # within this factor, two margins print alike

LOSES_STRENGTH = Phrase("strength is lost after yield, which the method does not allow for")


def warn_outside_scope(balance: Balance) -> None:
    """Warn of each assumption of the method that the building does not meet."""
    building = balance.building
    for doubt in balance.doubts:
        warn(doubt)
    balance.warn_of_site()
    if isinstance(balance, EnergyBalance):
        _warn_of_frames(balance)
        warn_of_yield_points(balance)
        _warn_of_concentration(balance)
        _warn_of_stated_period(balance)
    elif isinstance(balance, IsolationBalance):
        _warn_of_isolation(balance)
    if (height := heights(building).sum()) > _GREATEST_HEIGHT:
        too_tall = "{name}: at {height:g} m it is outside the method's scope of 60 m."
        warn(Phrase(too_tall, name=building.name, height=height))


def doubt_in(name: str, where: ArrayLike, doubt: Phrase) -> list[Phrase]:
    """Return a doubt with the storeys that are marked in `where`, or nothing if none is."""
    storeys = ", ".join(str(index + 1) for index in np.flatnonzero(where))
    placed = Phrase("{name}, storey {storeys}: {doubt}.", name=name, storeys=storeys, doubt=doubt)
    return [placed] if storeys else []


def warn_in(name: str, where: ArrayLike, doubt: Phrase) -> None:
    """Warn of `doubt_in`."""
    for placed in doubt_in(name, where, doubt):
        warn(placed)


def warn_of_yield_points(balance: EnergyBalance) -> None:
    """Warn of frames that were fitted for motions of fewer cycles than those in force."""
    doubt = Phrase(
        "no yield point is stated for a cycle factor as high as {cycle_factor:.3g}. One fitted up "
        "to the smaller limit drift of such a motion is lower, so the frame's usage may be a sixth "
        "too low; give it in by_motion",
        cycle_factor=balance.cycle_factor,
    )
    warn_in(balance.building.name, yield_points_fall_short(balance.building), doubt)


def _margin_with(building: Building, **settings: float | None) -> float:
    """Return the margin under other settings, or NaN if there is none."""
    try:
        return EnergyBalance(altered(building, energy_method=settings)).margin().factor
    except InputError:
        return np.nan


def _warn_of_concentration(balance: EnergyBalance) -> None:
    stated = balance.settings.concentration
    if stated == _BEAM_YIELD or (stated > _BEAM_YIELD and balance.settings.procedure != "cyclic"):
        return
    margin = _margin_with(balance.building, concentration=_BEAM_YIELD)
    if margin * _SAME_MARGIN < balance.margin().factor:
        doubt = Phrase(
            "{name}: concentration is {stated:g}, which is the less safe value here. With the 4 of "
            "a frame whose beams yield, the margin is {margin:.2f}.",
            name=balance.building.name,
            stated=stated,
            margin=margin,
        )
        warn(doubt)


def _warn_of_stated_period(balance: EnergyBalance) -> None:
    stated = balance.settings.period
    if stated is None:
        return
    own = secant_period(balance.storeys, balance.settings)
    if max(stated / own, own / stated) <= _PERIOD_GAP:
        return
    margin = balance.margin().factor * _SAME_MARGIN
    if not (stated > own and _margin_with(balance.building, period=None) > margin):
        doubt = Phrase(
            "{name}: period is {stated:g} s, but the springs give {own:.3g} s at the elastic "
            "limit. If it was stated for another stiffness, correct or remove it.",
            name=balance.building.name,
            stated=stated,
            own=own,
        )
        warn(doubt)


def _warn_of_isolation(balance: IsolationBalance) -> None:
    name = balance.building.name
    doubt = Phrase("nothing pulls the isolators back once they have yielded")
    warn_in(name, balance.post_yield_stiffness == 0, doubt)
    if balance.settings.soil == 3:
        doubt = Phrase(
            "{name}: Notification 2009 allows its calculation only on soil of class 1, or of "
            "class 2 that does not liquefy, but the soil is of class 3.",
            name=name,
        )
        warn(doubt)


def _warn_of_frames(balance: EnergyBalance) -> None:
    name, storeys = balance.building.name, balance.storeys
    by_storey = [storey.springs() for storey in balance.building.storeys]
    warn_in(
        name,
        [any(failure_drift(spring) < np.inf for spring in springs) for springs in by_storey],
        LOSES_STRENGTH,
    )
    warn_in(
        name,
        [any(spring.rule == "elastic" for spring in springs) for springs in by_storey],
        Phrase("an elastic spring is taken to yield at its stated yield point"),
    )
    warn_in(
        name,
        (balance.dampers.drift >= storeys.frame_drift[:, None]).any(axis=1),
        Phrase("the damper does not yield before the frame, as the method assumes"),
    )
    warn_in(
        name,
        balance.frame_capacity < 0,
        Phrase("limit_drift is below the frame's yield drift, so the frame check cannot hold"),
    )
