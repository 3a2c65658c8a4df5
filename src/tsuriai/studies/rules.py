"""How much the choice of hysteresis rule changes a building's response."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsuriai_kernels.elements.rules import RULES

from ..base.errors import at, warn
from ..base.results import Result, hidden_field, ratio
from ..motion.record import Record, as_records
from ..response.buildings import run_many
from ..response.loops import steady_damping
from ..response.runs import Runs
from ..structure.building import Building
from ..structure.spring import skeleton_force, with_rule

MEASURES = ("peak_drift", "residual_drift", "plastic_energy", "cycles", "equivalent_damping")


@dataclass(frozen=True)
class Ratio(Result):
    """A measure over the reference rule's, across the records in which both have one.

    `ratio` is the mean over the reference's mean, which a near-zero residual drift cannot upset.
    `scatter` is the standard deviation of the records' departures from that ratio, likewise over
    the reference's mean.
    """

    mean: float
    ratio: float
    scatter: float


@dataclass(frozen=True, eq=False)
class RuleEffect(Result):
    """One rule. Drifts are the largest of any storey, and the rest are of the frames together."""

    rule: str
    collapses: int
    peak_drift: Ratio
    residual_drift: Ratio
    plastic_energy: Ratio
    cycles: Ratio
    equivalent_damping: Ratio
    runs: Runs = hidden_field()


@dataclass(frozen=True, eq=False)
class RuleComparison(Result):
    """Each rule beside the reference rule."""

    reference: str
    rules: tuple[RuleEffect, ...]


def under_rule(building: Building, rule: str) -> Building:
    """Return the building with every frame under `rule`, saying if that drops crack points."""
    storeys = []
    for number, storey in enumerate(building.storeys, 1):
        with at(f"storey {number}", "frame"):
            storeys.append(storey.replace(frame=with_rule(storey.frame, rule)))
    pairs = zip(building.storeys, storeys, strict=True)
    if any(old.frame.crack_force and not new.frame.crack_force for old, new in pairs):
        warn(f"the {rule} rule has no crack point, so it is dropped: the first slope is Qy/δy.")
    return building.replace(storeys=storeys)


def _measures(runs: Runs) -> dict[str, Any]:
    frames, peaks = [storey.frame for storey in runs.building.storeys], runs.batch.peak_drift
    plastic = runs.batch.frame_plastic_energy
    by_frame = list(zip(frames, peaks.T, strict=True))
    damping = np.array([[steady_damping(frame, peak) for peak in own] for frame, own in by_frame])
    strain = np.array([skeleton_force(frame, own) * own for frame, own in by_frame])
    excursions = sum(
        4 * (frame.yield_force or 0) * np.maximum(own - (frame.yield_drift or 0), 0)
        for frame, own in by_frame
    )
    values = (
        peaks.max(axis=1),
        np.abs(runs.batch.residual_drift).max(axis=1),
        plastic.sum(axis=1),
        ratio(np.where(np.isnan(runs.batch.cycles), 0, plastic).sum(axis=1), excursions),
        ratio((damping * strain).sum(axis=0), strain.sum(axis=0)),
    )
    return {
        key: np.where(runs.batch.collapsed, np.nan, item)
        for key, item in zip(MEASURES, values, strict=True)
    }


def _ratio(values: Any, reference: Any) -> Ratio:
    both = np.isfinite(values) & np.isfinite(reference)
    if not both.any():
        return Ratio(np.nan, np.nan, np.nan)
    values, reference = values[both], reference[both]
    # A residual drift of a picometre is rounding, not a base for a ratio.
    base = reference.mean() if reference.mean() > 1e-12 else np.nan
    departures = (values - values.mean() / base * reference) / base
    scatter = departures.std(ddof=1) if len(values) > 1 else np.nan
    return Ratio(float(values.mean()), float(values.mean() / base), float(scatter))


def compare_rules(
    building: Building,
    records: Iterable[Record],
    *,
    rules: Sequence[str] | None = None,
    reference: str | None = None,
    step: float | None = None,
) -> RuleComparison:
    """Run a building with its frames under each rule, on the same skeletons and records.

    By default the rules are all those that yield and keep the skeleton as it is, and the reference
    is the lowest storey's own.
    """
    records, reference = as_records(records), reference or building.storeys[0].frame.rule
    if not rules:
        cracks = [bool(storey.frame.crack_force) for storey in building.storeys]
        keeps = {"optional": True, "never": not any(cracks), "always": all(cracks)}
        rules = [rule.name for rule in RULES if keeps[rule.crack] and rule.name != "elastic"]
    runs = {
        rule: run_many(under_rule(building, rule), records, step=step)
        for rule in dict.fromkeys([reference, *rules])
    }
    measured = {rule: _measures(own) for rule, own in runs.items()}
    effects = [
        RuleEffect(
            rule,
            int(own.batch.collapsed.sum()),
            **{key: _ratio(measured[rule][key], measured[reference][key]) for key in MEASURES},
            runs=own,
        )
        for rule, own in runs.items()
    ]
    return RuleComparison(reference, tuple(effects))
