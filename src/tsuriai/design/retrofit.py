"""Dampers sized by closed form, checked by time histories, and on request corrected by them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, Result, hidden_field, value
from ..closed_form.dampers import OWN_DAMPING, Linearisation, linearise
from ..closed_form.secant_period import with_scaled_period
from ..motion.arguments import as_records
from ..motion.record import Record
from ..response.jobs import checked_step
from ..structure.arrays import heights
from ..structure.building import Building, altered, check_is_building
from ..structure.limit_drifts import limit_drifts
from ..structure.stiffness import bends
from ..structure.unchecked import NO_TERM_FOR_BENDING
from ..verification.level import matched
from ..verification.prediction import balance_for
from .damper_trials import Design, design_of
from .new_model import write_model
from .per_storey import storey_drifts
from .search import least_strength
from .trials import Trials, with_dampers

_MISSED = " (misses its target drift)"


@dataclass(frozen=True, eq=False)
class Retrofit(Result):
    """The closed form's sizing, its check, and the corrected design if that was asked for."""

    linearisation: Linearisation = value("", "The steps of the closed form.")
    before: Design = value("", "The bare frame under the records.")
    sized: Design = value("", "The closed form's dampers under the records.")
    corrected: Design | None = value("", "The least dampers that the search found to hold.")
    records: tuple[Record, ...] = hidden_field("The records, as they were scaled.")

    @property
    def final(self) -> Design:
        """The corrected design if there is one, and otherwise the sized one."""
        return self.corrected or self.sized


def _check_frame(building: Building) -> None:
    check_is_building(building)
    if building.planes:
        raise InputError("this sizing needs storey springs; a frame of members takes strengthen.")
    for storey_number, storey in enumerate(building.storeys, 1):
        place = f"storey {storey_number}"
        if storey.isolation:
            raise InputError(
                "it is an isolation storey, and this sizing is for frames on a fixed base; choose "
                "the isolators' dampers with energy and verify.",
                place,
            )
        if storey.dampers:
            raise InputError(
                "it has a damper already; give the bare frame, or use strengthen.", place
            )
    if bends(building):
        warn(NO_TERM_FOR_BENDING)
    if any(storey.viscous_devices for storey in building.storeys):
        warn(
            Phrase(
                "the closed form sizes the dampers as if the viscous devices were not there. The "
                "time histories include them, so --correct takes credit for them."
            )
        )


def _target(building: Building, given: ArrayLike | None) -> FloatArray:
    """Return the target drifts, which by default are the frames' limits."""
    limits = limit_drifts(building).drift
    if given is None and np.isnan(limits).any():
        raise InputError(
            "it has no limit_drift to take as the target; add one, or give the target drift.",
            f"storey {np.isnan(limits).argmax() + 1}",
        )
    target = limits if given is None else storey_drifts("target_drift", given, heights(building))
    if past := [str(index + 1) for index in np.flatnonzero(target > 1.001 * limits)]:
        warn(
            Phrase(
                "storey {past}: the target is past the frame's limit_drift, so a design that meets "
                "it may still fail the frame; lower the target.",
                past=", ".join(past),
            )
        )
    return target


def _sizing(
    size: Callable[..., Linearisation], given: float | None, correct: bool
) -> Linearisation:
    """Return the closed form's sizing. Where no damping is enough, a search can still start."""
    try:
        return size(added_damping=given)
    except InputError as error:
        most = size(added_damping=1 - OWN_DAMPING)  # which raises any other fault again
        if not correct:
            advice = "Dampers also stiffen it, so --correct may still find some."
            raise InputError(f"{error.cause} {advice}", *error.place) from None
    words = (
        "by the closed form no damping meets the target, so it is given hd = {hd:g}, only as a "
        "start for the search."
    )
    warn(Phrase(words, hd=most.added_damping))
    return most


def _corrected(trials: Trials, sized: Design, frame_force: FloatArray) -> Design:
    """Return the least dampers found to hold, by a search that starts from the sized ones."""
    start = sized.damper_force if sized.total_force else frame_force / 4
    found, runs = least_strength(trials, start=start, strength=frame_force, allowed=frame_force > 0)
    if sized.ok and not (found.holds and found.forces.sum() <= sized.total_force):
        return sized
    return design_of(trials, found.forces, runs)


def _added_damping(given: float | None) -> float | None:
    if given is not None and number("added_damping", given, least=0) >= 1:
        raise InputError(f"added_damping must be below 1, not {given:g}; write 0.22 for 22 %.")
    return None if given is None else float(given)


def _with_own_period(design: Design, bare: Building) -> Design:
    return replace(design, building=with_scaled_period(design.building, bare))


def size_dampers(
    building: Building,
    records: Record | Iterable[Record],
    target_drift: ArrayLike | None = None,
    *,
    damper_ductility: float = 8.0,
    added_damping: float | None = None,
    limit_eta: float | None = None,
    correct: bool = False,
    match: bool = False,
    step: float | None = None,
) -> Retrofit:
    """Size hysteretic dampers by equivalent linearisation (等価線形化法), and check them.

    The frame is pushed until its first storey reaches the target, and reduced to one oscillator.
    The damping hd that the records ask of it sets the dampers' strength Qd beside the frame's Qf,
    by hd = 0.8·(2/π)·(1 − 1/μd)·Qd/Qf. The result is then run under the same records.

    Parameters
    ----------
    building : Building
        The bare frame, with no hysteretic dampers and no isolation.
    records : Record or list of Record
        The ground motions under which the target must hold.
    target_drift : float, str or list, optional
        The target in m, or as an angle such as "1/150": one for all storeys, or one for each. By
        default each frame's `limit_drift`.
    damper_ductility : float, default 8
        μd, the target drift over the dampers' yield drift.
    added_damping : float, optional
        hd, such as 0.22, in place of what the records ask for.
    limit_eta : float, optional
        The dampers' limit on η, which a design must keep to like the model's own limits.
    correct : bool, default False
        Whether to search, as `strengthen` does, for the least total strength that holds.
    match : bool, default False
        Whether to scale each record to the bare frame's design earthquake (level 1) first.
    step : float, optional
        The time step in s. By default it comes from the periods, and is halved where need be.

    Returns
    -------
    Retrofit
        `final.ok` says whether the target is met, and `final.building` is the retrofitted model,
        in which a stated `period` is scaled to the new stiffness.
    """
    _check_frame(building)
    target = _target(building, target_drift)
    ductility = number("damper_ductility", damper_ductility, above=1)
    added_damping, records = _added_damping(added_damping), as_records(records)
    if match:
        records = matched(balance_for(building), records)
    size = partial(linearise, building, target, records, damper_ductility=ductility)
    sizing = _sizing(size, added_damping, correct)
    limit = {} if limit_eta is None else {"limit_eta": number("limit_eta", limit_eta, above=0)}
    keys = [{"yield_drift": drift / ductility, **limit} for drift in target.tolist()]
    with_them = partial(with_dampers, building, keys)
    trials = Trials(with_them, records, share=1, step=checked_step(step, records), target=target)
    before, sized = (
        design_of(trials, forces, trials.checked(forces))
        for forces in (np.zeros_like(target), sizing.damper_force)
    )
    corrected = _corrected(trials, sized, sizing.frame_force) if correct else None
    return Retrofit(
        linearisation=sizing,
        before=before,
        sized=_with_own_period(sized, building),
        corrected=corrected and _with_own_period(corrected, building),
        records=records,
    )


def write_retrofit(result: Retrofit, path: Path, force: bool) -> None:
    """Write the final design as a model file. One that misses says so, in its name too."""
    design, building = result.final, result.final.building
    comments = []
    if not design.ok:
        worst = int(np.argmax(design.over_target))
        miss = (
            f"meet its target drift: storey {worst + 1} drifts {design.over_target[worst]:.3f} "
            "times its target"
        )
        if design.over_target[worst] <= 1 and not design.collapsed:
            miss = f"keep to its {design.limit} limit in storey {design.limit_storey}"
        comments += [
            f"WARNING: this design does NOT {miss}"
            + (", and a run collapses." if design.collapsed else "."),
            "Even --correct found no dampers that meet it."
            if result.corrected
            else "Run tsuriai dampers again with --correct.",
        ]
        building = altered(building, name=building.name + _MISSED)
    stated = result.before.building.energy_method.period
    if stated != building.energy_method.period:
        comments.append(f"period is the bare frame's {stated:g} s, scaled to the new stiffness.")
    write_model(path, building, result.records, comments, force)
