"""Dampers sized by closed form, checked by time histories, and on request corrected by them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, Result, hidden_field, value
from ..closed_form.dampers import Linearisation, linearise
from ..closed_form.secant_period import with_scaled_period
from ..motion.record import Record, as_records
from ..response.jobs import checked_step
from ..structure.building import Building, altered, heights
from ..structure.model_text import model_text
from ..verification.level import matched
from ..verification.prediction import balance_for
from .damper_trials import Design, Trials, least_dampers
from .per_storey import storey_drifts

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
    if not isinstance(building, Building):
        raise InputError("give a Building; read_model makes one from a file.")
    for storey_number, storey in enumerate(building.storeys, 1):
        place = f"storey {storey_number}"
        if storey.isolation:
            raise InputError(
                "it is an isolation storey, and this sizing is for frames on a fixed base; choose "
                "the isolators' dampers with energy and verify.",
                place,
            )
        if storey.dampers:
            raise InputError("it has a damper already; give the bare frame.", place)
    if any(storey.viscous_devices for storey in building.storeys):
        warn(
            Phrase(
                "the closed form sizes the dampers as if the viscous devices were not there. The "
                "time histories include them, so --correct takes credit for them."
            )
        )


def _warn_if_past_limit(building: Building, target: FloatArray) -> None:
    limits = [min(f.limit_drift or np.inf for f in storey.frames) for storey in building.storeys]
    if past := [str(index + 1) for index in np.flatnonzero(target > 1.001 * np.array(limits))]:
        warn(
            Phrase(
                "storey {past}: the target is past the frame's limit_drift, so a design that meets "
                "it may still fail the frame; lower the target.",
                past=", ".join(past),
            )
        )


def _added_damping(given: float | None) -> float | None:
    if given is not None and number("added_damping", given, least=0) >= 1:
        raise InputError(f"added_damping must be below 1, not {given:g}; write 0.22 for 22 %.")
    return None if given is None else float(given)


def _with_own_period(design: Design, bare: Building) -> Design:
    return replace(design, building=with_scaled_period(design.building, bare))


def size_dampers(
    building: Building,
    records: Record | Iterable[Record],
    target_drift: ArrayLike,
    *,
    damper_ductility: float = 8.0,
    added_damping: float | None = None,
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
    target_drift : float, str or list
        The target in m, or as an angle such as "1/150": one for all storeys, or one for each.
    damper_ductility : float, default 8
        μd, the target drift over the dampers' yield drift.
    added_damping : float, optional
        hd, such as 0.22, in place of what the records ask for.
    correct : bool, default False
        Whether to search, by repeated time histories, for the least total strength that holds.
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
    target = storey_drifts("target_drift", target_drift, heights(building))
    _warn_if_past_limit(building, target)
    ductility = number("damper_ductility", damper_ductility, above=1)
    added_damping, records = _added_damping(added_damping), as_records(records)
    if match:
        records = matched(balance_for(building), records)
    sizing = linearise(
        building, target, records, damper_ductility=ductility, added_damping=added_damping
    )
    trials = Trials(
        frame=building,
        frame_force=sizing.frame_force,
        target=target,
        damper_ductility=ductility,
        records=records,
        step=checked_step(step, records),
    )
    sized = trials.checked(sizing.damper_force)
    return Retrofit(
        linearisation=sizing,
        before=trials.checked(np.zeros_like(target)),
        sized=_with_own_period(sized, building),
        corrected=_with_own_period(least_dampers(trials, sized), building) if correct else None,
        records=records,
    )


def retrofit_text(result: Retrofit) -> str:
    """Return the final design as a model file. One that misses says so, in its name too."""
    design, building = result.final, result.final.building
    comments = []
    if not design.ok:
        worst = int(np.argmax(design.over_target))
        reach = f"storey {worst + 1} drifts {design.over_target[worst]:.3f} times its target"
        comments += [
            f"WARNING: this design does NOT meet its target drift: {reach}"
            + (", and a run collapses." if design.collapsed else "."),
            "Even --correct found no dampers that meet it."
            if result.corrected
            else "Run tsuriai dampers again with --correct.",
        ]
        building = altered(building, name=building.name + _MISSED)
    stated = result.before.building.energy_method.period
    if stated != building.energy_method.period:
        comments.append(f"period is the bare frame's {stated:g} s, scaled to the new stiffness.")
    return "".join(f"# {comment}\n" for comment in comments) + model_text(building)
