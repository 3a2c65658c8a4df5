"""The least dampers, or frame strength, with which a design holds in the runs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..base.batches import take_rows
from ..base.errors import InputError, at, number, numbers
from ..base.results import BoolArray, FloatArray, Result, by_storey, hidden_field, value
from ..base.schema import Keys
from ..base.units import quantity
from ..closed_form.secant_period import with_scaled_period
from ..motion.options import RecordOptions
from ..motion.reading import Reader, Source
from ..motion.record import Record
from ..response.building_runs import Runs
from ..response.jobs import checked_step
from ..response.repeats import first_of_each, warn_of_repeats
from ..response.runs import RunBatch
from ..structure.arrays import heights, yield_forces
from ..structure.building import Building, altered, check_is_building, with_damping
from ..structure.kinds import as_moment_frame
from ..structure.roles import map_springs
from ..structure.skeleton import stretched
from ..structure.storey import Storey
from ..structure.unchecked import unchecked_in_runs
from ..verification.coverage import COVERED_SHARE
from ..verification.level import matched
from ..verification.long_motion import as_verified
from ..verification.prediction import balance_for
from ..verification.sources import records_or_sources
from .per_storey import storey_drifts
from .search import least_strength
from .trials import Trial, Trials, governing, with_dampers

Motions = Iterable[Record | Source] | Record | Source


@dataclass(frozen=True, eq=False)
class Strengthening(Result):
    """What was added, and how the design holds without and with it.

    A usage is a storey's largest of any limit, in the `share` of the runs that is to hold.
    """

    ok: bool = value("", "Whether that share is met; if not, this is the design that came nearest.")
    share: float = value("", "The share of the runs that is to be within all limits.")
    runs: int = value("", "The number of distinct records that the search saw.")
    share_before: float = value("", "The share that is within all limits as the model came.")
    share_after: float = value("", "The same with the added strength.")
    other_runs: int = value("", "The number of records that the search did not see.")
    share_of_others: float = value("", "The share of those within all limits, or NaN.")
    added: str = value("", 'What the strength was added as: "dampers" or "frames".')
    total_force: float = value("kN", "The sum of the added strengths.")
    limit: str = value("", 'The limit that governs, such as "drift", or "collapse".')
    limit_storey: int = value("", "The storey in which it does, from 1.")
    unchecked: tuple[str, ...] = value("", "What the new model states no limit for.")
    strength: FloatArray = by_storey("kN", "The strength as it came, or else the peak shear.")
    added_force: FloatArray = by_storey("kN", "The added strength.")
    units: FloatArray = by_storey("", "The number of dampers, if `unit_force` was given.")
    usage_before: FloatArray = by_storey("", "The usage as the model came.")
    usage_after: FloatArray = by_storey("", "The usage with the added strength.")
    building: Building = hidden_field("The strengthened model.")
    original: Building = hidden_field("The model as it came.")
    records: tuple[Record, ...] = hidden_field("The records, as they were scaled for it.")
    final_runs: Runs = hidden_field("The strengthened model under those records.")


def _with_stronger_frames(building: Building, strength: FloatArray, forces: FloatArray) -> Building:
    """Return the building with its frames' forces raised, and their yield drifts as they were."""

    def stronger(storey: Storey, factor: float) -> Storey:
        return map_springs(storey, partial(stretched, force=factor, drift=1), "frame")

    factors = (1 + forces / strength).tolist()
    return altered(building, storeys=list(map(stronger, building.storeys, factors)))


def _allowed(building: Building, storeys: ArrayLike | None, frames: bool) -> BoolArray:
    every = np.arange(1, len(building.storeys) + 1)
    if storeys is None:
        return np.array([not (frames and storey.isolation) for storey in building.storeys])
    chosen = numbers("storeys", storeys).ravel()
    if not len(chosen) or not np.isin(chosen, every).all():
        raise InputError(f"storeys must be some of the numbers 1 to {len(every)}.")
    return np.isin(every, chosen)


def _damper_keys(building: Building, damper_drift: object, **limits: object) -> list[Keys]:
    """Return the keys of each storey's new damper, but for its strength."""
    if damper_drift is None:
        raise InputError(
            "give the dampers' yield drift, as --damper-drift 1/800, or strengthen the frames "
            "with --frames."
        )
    drifts = storey_drifts("damper_drift", damper_drift, heights(building))
    given = {key: limit for key, limit in limits.items() if limit is not None}
    keys: list[Keys] = [{"yield_drift": drift, **given} for drift in drifts.tolist()]
    with_dampers(building, keys, np.ones(len(keys)))  # so that a bad limit shows before any run
    return keys


def _strengths(building: Building, runs: RunBatch, frames: bool) -> FloatArray:
    """Return each storey's strength; without a yield point, the shear that the runs put on it."""
    own = yield_forces(building, "frame")
    own += 0 if frames else yield_forces(building, "damper", missing=0)
    return np.where(np.isnan(own), np.median(runs.peak_shear, axis=0), own)


def _usage(trial: Trial, runs: RunBatch) -> FloatArray:
    usage, fallen = runs.usage.largest().copy(), np.flatnonzero(runs.collapsed)
    usage[fallen, runs.collapse_storey[fallen] - 1] = np.inf
    return np.fmax.reduce(usage[trial.kept], axis=0)


def _distinct(runs: RunBatch, records: tuple[Record, ...]) -> tuple[RunBatch, tuple[Record, ...]]:
    first = first_of_each(runs.ve)
    warn_of_repeats(first)
    return take_rows(runs, first), tuple(records[index] for index in np.flatnonzero(first))


def strengthen(
    building: Building,
    records: Motions | None = None,
    *,
    damper_drift: ArrayLike | None = None,
    share: float = COVERED_SHARE,
    limit_eta: float | None = None,
    fatigue: Keys | None = None,
    unit_force: float | str | None = None,
    storeys: ArrayLike | None = None,
    frames: bool = False,
    others: Motions | None = None,
    match: bool = False,
    as_frame: bool = False,
    damping: float | None = None,
    step: float | None = None,
) -> Strengthening:
    """Find the least added dampers with which enough runs are within all limits (補強).

    The test is that of `verify`. The search is a local one, and fits the records that it sees.

    Parameters
    ----------
    building : Building
        The model, with the limits that are to hold. Any dampers that it has stay.
    records : Record or source, or several, optional
        The ground motions; by default the six strong samples at 50 kine.
    damper_drift : float, str or list
        The new dampers' yield drift in m, or as an angle such as "1/800": one, or one a storey.
    share : float, default 0.84
        The share of the runs that is to be within all limits.
    limit_eta : float, optional
        The new dampers' limit on η.
    fatigue : dict, optional
        Their fatigue curve, with the keys `drift`, `cycles` and `exponent` of a spring's.
    unit_force : float or str, optional
        One damper's storey shear in kN, so that each storey gets a whole number of them.
    storeys : list of int, optional
        The storeys that may be strengthened, from 1; by default all.
    frames : bool, default False
        Whether to raise the frames' strength, at the same yield drift, in place of adding dampers.
    others : Record or source, or several, optional
        Further motions, which the search does not see, and on which its result is tried.
    match : bool, default False
        Whether to scale each record to the design earthquake of the model as it came.
    as_frame : bool, default False
        Whether to run storey springs as a steel moment frame (魚骨形), in the new model too.
    damping : float, optional
        Replaces the model's damping ratio, in the new model too.
    step : float, optional
        The time step in s. By default it is chosen and refined as in `run_many`.

    Returns
    -------
    Strengthening
        `ok` says whether the share is met, and `building` is the new model.
    """
    check_is_building(building)
    building = with_damping(building, damping)
    building = as_moment_frame(building, as_frame)
    if number("share", share, above=0) > 1:
        raise InputError(f"share must be at most 1, not {share:g}; write 0.84 for 84 %.")
    with at("unit_force"):
        unit = None if unit_force is None else number("it", quantity(unit_force, "force"), above=0)
    if frames and any(key is not None for key in (damper_drift, limit_eta, fatigue, unit)):
        raise InputError("--frames adds no dampers; leave out the options that describe them.")
    if frames and building.planes:
        raise InputError("a frame of members takes dampers only; change its sections by hand.")
    limits = {"limit_eta": limit_eta, "fatigue": fatigue}
    keys = [] if frames else _damper_keys(building, damper_drift, **limits)
    allowed = _allowed(building, storeys, frames)

    def scaled(given: Motions) -> tuple[Record, ...]:
        found = records_or_sources(given, building)
        return matched(balance_for(building), found) if match else found

    seen = scaled(Reader().samples(RecordOptions()) if records is None else records)
    unseen = () if others is None else scaled(others)
    step = checked_step(step, seen + unseen)
    tested = as_verified(building, seen)
    as_it_came = Trials(lambda _: tested, seen, share, step)
    before, seen = _distinct(as_it_came.checked(np.zeros(len(allowed))), seen)
    if np.isnan(before.usage.largest()).all() and not before.collapsed.any():
        raise InputError("the model states no limit that could fail; give its frames limit_drift.")

    strength = _strengths(building, before, frames)

    def strengthened(model: Building, forces: FloatArray) -> Building:
        if frames:
            return _with_stronger_frames(model, strength, forces)
        return with_dampers(model, keys, forces)

    trials = Trials(partial(strengthened, tested), seen, share, step)
    found, after = least_strength(
        trials, start=strength / 4, strength=strength, allowed=allowed, unit=unit
    )
    elsewhere = _distinct(trials.checked(found.forces, unseen), unseen)[0] if unseen else None
    new, limit = strengthened(building, found.forces), governing(after, found.kept[-1])
    return Strengthening(
        ok=found.holds,
        share=float(share),
        runs=len(seen),
        share_before=float(before.within_limits.mean()),
        share_after=float(after.within_limits.mean()),
        other_runs=len(elsewhere.ve) if elsewhere else 0,
        share_of_others=float(elsewhere.within_limits.mean()) if elsewhere else np.nan,
        added="frames" if frames else "dampers",
        total_force=float(found.forces.sum()),
        limit=limit.limit,
        limit_storey=limit.storey,
        unchecked=tuple(item.english for item in unchecked_in_runs(new)),
        strength=strength,
        added_force=found.forces,
        units=np.round(found.forces / (unit or np.nan)),
        usage_before=_usage(trials.judged(0 * strength, before), before),
        usage_after=_usage(found, after),
        building=with_scaled_period(new, building),
        original=building,
        records=seen,
        final_runs=trials.as_runs(found.forces, after),
    )
