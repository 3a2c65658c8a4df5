"""The one way from a building of any kind to the closed form that predicts it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..base.results import Several
from ..closed_form.balance import Balance
from ..closed_form.energy_method import balance_of, check
from ..closed_form.energy_method import compare_motions as storeys_by_motion
from ..closed_form.energy_result import EnergyMethod, MotionCase
from ..closed_form.scope import warn_outside_scope
from ..structure.building import Building, altered

if TYPE_CHECKING:
    from .pushover_result import Pushover


def members_pushover(building: Building, cycle_factor: float | None = None) -> Pushover | None:
    """Return the pushover from which a frame of members is predicted, or None for other kinds."""
    if not (isinstance(building, Building) and building.planes):
        return None
    from .member_pushover import pushover_for  # which storey models need not load

    return pushover_for(building, cycle_factor)


def balance_for(building: Building, cycle_factor: float | None = None) -> Balance:
    """Return the closed form of a building, at its own or at this cycle factor.

    That of a frame of members is worked out on the storey springs of its pushover, and
    that of a fishbone on the springs as they are stated.
    """
    pushed = members_pushover(building, cycle_factor)
    if pushed:
        balance = balance_of(pushed.building, cycle_factor)
        balance.doubts, balance.unchecked = pushed.doubts, pushed.unchecked
        balance.subject = altered(building, energy_method=balance.settings)
    elif isinstance(building, Building) and building.moment_frame:
        balance = balance_of(altered(building, moment_frame=None), cycle_factor)
        balance.subject = altered(balance.building, moment_frame=building.moment_frame)
    else:
        balance = balance_of(building, cycle_factor)
    return balance


def energy_method(building: Building, *, cycle_factor: float | None = None) -> EnergyMethod:
    """Check a building by the energy method (エネルギー法) of Notification 631.

    The input energy ½·q·M·Vs², less the energy We that is absorbed before a frame yields, is
    shared among the storeys, and each share is set against what the frame and the damper can
    absorb. Viscous devices are left out. A frame of members gets its springs and limit drifts from
    its `pushover`. A building whose lowest storey is isolated is checked by Notification 2009 and
    Akiyama's balance instead, and those count its viscous devices.

    Parameters
    ----------
    building : Building
        The model. Its `energy_method` settings state the earthquake.
    cycle_factor : float, optional
        The cycle factor sNe and the energy factor q, in place of the model's. The limit drifts and
        yield points follow it by their tables; without one, a limit drift is estimated.

    Returns
    -------
    EnergyMethod
        Every step's values, the verdicts `ok` by storey, and the `margin`; and for an isolated
        building, `isolation`.
    """
    return check(balance_for(building, cycle_factor))


def compare_motions(building: Building, levels: Sequence[float] = (1.0,)) -> Several[MotionCase]:
    """Check a building by the energy method under the three kinds of motion, at several levels.

    Parameters
    ----------
    building : Building
        The model, with its `energy_method` settings.
    levels : sequence of float, default (1,)
        Factors on the earthquake's velocity Vs.

    Returns
    -------
    sequence of MotionCase
        Each has its `motion`, its `level` and its `energy_method`.
    """
    balance, pushed = balance_for(building), members_pushover(building)
    warn_outside_scope(balance)
    return Several(storeys_by_motion(pushed.building if pushed else building, levels))
