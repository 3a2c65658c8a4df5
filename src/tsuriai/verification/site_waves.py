"""Simulated waves for a site or a building: the code's, and those the energy method assumes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError
from ..base.results import FloatArray
from ..closed_form.balance import Balance
from ..closed_form.energy_balance import USUAL_SOIL
from ..motion.arguments import one_record
from ..motion.code_spectrum import LEVELS, design_acceleration, design_velocity, warn_of_site
from ..motion.record import Record
from ..motion.simulation.envelopes import LEAST_CYCLE_FACTOR, MOST_CYCLE_FACTOR
from ..motion.simulation.oscillators import Target
from ..motion.simulation.rating import Wave
from ..motion.waves import WaveOrder, WaveRequest, make_waves, tabulated_target
from ..structure.building import Building, optional_building
from .prediction import balance_for

_PERIOD_MARGIN = 1.25  # a fit reaches this far past a building's longest design period


def _model_target(balance: Balance, level: str) -> Target:
    """Return the target pSv = V(T) of a building's design earthquake, or a fifth of it if rare."""
    balance.warn_of_site()
    share = LEVELS[level] / LEVELS["very-rare"]

    def acceleration(periods: FloatArray) -> FloatArray:
        return share * 2 * np.pi / periods * balance.design_psv(periods)

    return Target(acceleration, pseudo=True, longest=_PERIOD_MARGIN * balance.level_periods()[-1])


def _site_target(request: WaveRequest) -> Target:
    """Return the target Sa = S0·Z·Gs of the request's site, or pSv = V(T)."""
    level, soil, zone, gs = request.level, request.soil, request.zone or 1.0, request.gs
    warn_of_site("wave", zone, gs)
    if request.target == "code":
        return Target(partial(design_acceleration, level=level, soil=soil, zone=zone, gs=gs))
    if not (soil or gs):
        raise InputError("the energy target V(T) depends on the site; give a model, soil or gs.")

    def acceleration(periods: FloatArray) -> FloatArray:
        return 2 * np.pi / periods * design_velocity(periods, level, soil or USUAL_SOIL, zone, gs)

    return Target(acceleration, pseudo=True)


def _on_site_of(building: Building, request: WaveRequest) -> WaveRequest:
    """Return the request, with what it leaves out of its site taken from the building's."""
    site = building.energy_method
    if not (request.soil or request.gs):
        if not (site.soil or site.gs):
            raise InputError("the model states no soil; name one, as in wave:soil=2,seed=1.")
        request = request.replace(soil=site.soil, gs=site.gs)
    return request.replace(zone=request.zone or site.zone)


def order_for(
    request: WaveRequest,
    building: Building | None = None,
    balance: Balance | None = None,
    phase: Record | None = None,
) -> WaveOrder:
    """Return the order for a wave. What the request says of the site overrides the building."""
    title = f"wave {request.level}" + (" energy" if request.target == "energy" else "")
    if building and request.target == "energy" and not (request.soil or request.gs or request.zone):
        target = _model_target(balance or balance_for(building), request.level)
        return WaveOrder(title + request.shape_name, target, request, phase)
    if building:
        request = _on_site_of(building, request)
    title += f" {request.site_name}{request.shape_name}"
    return WaveOrder(title, _site_target(request), request, phase, request.target == "code")


def assumed_orders(balance: Balance, seeds: Iterable[int]) -> list[WaveOrder]:
    """Return the orders for motions with a building's design spectrum and cycle factor sNe."""
    if not LEAST_CYCLE_FACTOR <= balance.cycle_factor <= MOST_CYCLE_FACTOR:
        raise InputError(
            f"the cycle factor sNe is {balance.cycle_factor:g}, but waves can be made only for "
            f"{LEAST_CYCLE_FACTOR:g} to {MOST_CYCLE_FACTOR:g}; use records with --match."
        )
    target = _model_target(balance, "very-rare")
    request = WaveRequest(target="energy", cycle_factor=balance.cycle_factor)
    return [WaveOrder("assumed", target, request.replace(seed=seed)) for seed in seeds]


def wave(
    *,
    soil: int | None = None,
    level: str = "very-rare",
    zone: float | None = None,
    gs: float | None = None,
    seed: int = 1,
    phase: Record | None = None,
    spectrum: tuple[ArrayLike, ArrayLike] | None = None,
    target: str = "code",
    building: Building | None = None,
    cycle_factor: float | None = None,
    envelope: Sequence[float] | None = None,
) -> Wave:
    """Return a simulated wave (告示波) that fits a 5 % spectrum from 0.02 to 5 s.

    Parameters
    ----------
    soil : {1, 2, 3}, optional
        The soil class. With no soil, `gs` or `building`, the wave is at the bedrock.
    level : {"very-rare", "rare"}, default "very-rare"
        The earthquake. It also chooses the usual envelope: 120 s long if very rare, else 60 s.
    zone : float, optional
        The zone factor Z. By default it is the building's, or 1.
    gs : float, optional
        A fixed amplification Gs, in place of the soil's.
    seed : int, default 1
        The seed of the random phase.
    phase : Record, optional
        A record whose phase and length the wave takes, in place of a random phase.
    spectrum : (array_like, array_like), optional
        Periods in s and Sa in m/s², which replace the code's spectrum.
    target : {"code", "energy"}, default "code"
        "code" fits Sa to S0·Z·Gs. "energy" fits pSv to the energy method's
        V(T) = (T/2π)·S0·Z·Gs·r, which for a building is scaled to its Vs.
    building : Building, optional
        The model whose site is used, where `soil`, `gs` and `zone` do not state one.
    cycle_factor : float, optional
        The wave's own cycle factor, from 0.7 to 4. It is met within 10 %, and sets the length.
    envelope : (float, float, float), optional
        The times in s at which the envelope has risen to 1, starts to decay, and ends at a tenth.

    Returns
    -------
    Wave
        The wave as `record`, and its fit. If `ok` is False, it is the closest that was found.
    """
    request = WaveRequest().replace(
        target=target,
        soil=soil,
        level=level,
        zone=zone,
        gs=gs,
        seed=seed,
        cycle_factor=cycle_factor,
        envelope=envelope,
    )
    building = optional_building(building)
    phase = None if phase is None else one_record(phase)
    if spectrum is None:
        return make_waves([order_for(request, building, phase=phase)])[0]
    if soil or gs or building or request.zone not in (None, 1) or request.target != "code":
        raise InputError(
            "a given spectrum replaces the code's; leave out soil, zone, gs, the model and the "
            "energy target."
        )
    title = f"wave given spectrum{request.shape_name}"
    return WaveOrder(title, tabulated_target(*spectrum), request, phase).make()
