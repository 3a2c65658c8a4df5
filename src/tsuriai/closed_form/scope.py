"""Warnings of what lies outside the scope of the closed forms."""

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import warn
from ..base.phrases import Phrase
from ..structure.building import Building, heights
from .balance import Balance
from .energy_balance import EnergyBalance
from .isolation import IsolationBalance
from .secant_period import secant_period

_GREATEST_HEIGHT = 60.0  # m; above it, the law asks for time histories
_PERIOD_GAP = 1.5  # a frame model's Td and a shear model's differ by far less than this factor


def warn_outside_scope(balance: Balance) -> None:
    """Warn of each assumption of the method that the building does not meet."""
    building = balance.building
    if isinstance(balance, EnergyBalance):
        _warn_of_frames(balance)
        _warn_of_stated_period(balance)
    elif isinstance(balance, IsolationBalance) and balance.post_yield_stiffness == 0:
        _warn_in(building, True, Phrase("nothing pulls the isolators back once they have yielded"))
    height = heights(building).sum()
    if height > _GREATEST_HEIGHT:
        warn(
            Phrase(
                "{name}: at {height:g} m it is outside the method's scope of 60 m.",
                name=building.name,
                height=height,
            )
        )


def _warn_in(building: Building, where: ArrayLike, doubt: Phrase) -> None:
    if np.any(where):
        storeys = ", ".join(str(index + 1) for index in np.flatnonzero(where))
        warn(
            Phrase(
                "{name}, storey {storeys}: {doubt}.",
                name=building.name,
                storeys=storeys,
                doubt=doubt,
            )
        )


def _warn_of_stated_period(balance: EnergyBalance) -> None:
    stated = balance.settings.period
    if stated is None:
        return
    own = secant_period(balance.storeys, balance.settings)
    if max(stated / own, own / stated) > _PERIOD_GAP:
        warn(
            Phrase(
                "{name}: period is {stated:g} s, but the springs give {own:.3g} s at the elastic "
                "limit. If it was stated for another stiffness, correct or remove it.",
                name=balance.building.name,
                stated=stated,
                own=own,
            )
        )


def _warn_of_frames(balance: EnergyBalance) -> None:
    building, storeys, settings = balance.building, balance.storeys, balance.settings
    by_storey = [storey.springs() for storey in building.storeys]
    _warn_in(
        building,
        [any(spring.post_yield < 0 for spring in springs) for springs in by_storey],
        Phrase("strength is lost after yield, which the method does not allow for"),
    )
    _warn_in(
        building,
        [any(spring.rule == "elastic" for spring in springs) for springs in by_storey],
        Phrase("an elastic spring is taken to yield at its stated yield point"),
    )
    _warn_in(
        building,
        (storeys.damper_force > 0) & (storeys.damper_drift >= storeys.frame_drift),
        Phrase("the damper does not yield before the frame, as the method assumes"),
    )
    _warn_in(
        building,
        balance.frame_capacity < 0,
        Phrase("limit_drift is below the frame's yield drift, so the frame check cannot hold"),
    )
    if settings.procedure == "cyclic" and settings.concentration > 4:
        warn(
            Phrase(
                "{name}: the cyclic procedure is meant for beam-yield steel frames, whose "
                "concentration is 4, but it is {concentration:g} here.",
                name=building.name,
                concentration=settings.concentration,
            )
        )
