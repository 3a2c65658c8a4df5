"""How much the choice of hysteresis rule changes a building's response."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.batches import take_rows
from ..base.results import FloatArray, Result, hidden_field, ratio, value
from ..motion.arguments import as_records
from ..motion.record import Record
from ..response.building_runs import Runs
from ..response.cut_short import warn_if_cut_short
from ..response.integration import Analyses, integrate
from ..response.jobs import checked_step
from ..response.loops import steady_damping
from ..response.runs import RunBatch
from ..response.step_check import check_sample, most_demanding
from ..structure.arrays import yield_drifts, yield_forces
from ..structure.building import Building
from ..structure.kinds import largest_drift_angle, superstructure
from ..structure.other_rule import Choice, choices_of
from ..structure.rules import RULES
from ..structure.rules.choice import choice_text, split_choice
from ..structure.skeleton import skeleton_force
from ..verification.level import matched
from ..verification.prediction import balance_for
from .variations import ruled_springs, under_rule

_ROUNDING = 1e-12  # a residual drift of a picometre is no base for a ratio


@dataclass(frozen=True)
class Ratio(Result):
    """A measure beside the reference rule's, over the records under which both rules have it.

    A run that collapses has no measure, and one that does not yield has no cycles.
    """

    mean: float = value("", "This rule's mean over those records, in kN, m, t and s.")
    ratio: float = value("", "`mean` over `reference_mean`, which no value near zero can upset.")
    scatter: float = value(
        "", "The standard deviation of the records' departures from that ratio, over the same."
    )
    reference_mean: float = value("", "The reference rule's mean over the same records.")
    records: int = value("", "The number of those records.")


@dataclass(frozen=True, eq=False)
class RuleEffect(Result):
    """One rule beside the reference rule. An isolation storey counts in none of the measures."""

    rule: str = value("", "The hysteresis rule.")
    label: str = value("", "Its name, and the keys that tell it from others of the same rule.")
    choice: str = value("", "The rule with the keys given, as in flag:flag_height=0.5.")
    collapses: int = value("", "The number of runs that collapse.")
    peak_drift: Ratio = value("", "The largest drift of any storey, in m.")
    residual_drift: Ratio = value("", "The largest residual drift of any storey, in m.")
    plastic_energy: Ratio = value("", "ΣWp of the frames, in kN·m.")
    cycles: Ratio = value("", "ΣWp/Σ4·Qy·(δmax − δy), over the frames that yielded.")
    equivalent_damping: Ratio = value(
        "", "heq of a repeated cycle at each frame's peak drift, weighted by strain energy."
    )
    runs: Runs = hidden_field("The run under each record.")


@dataclass(frozen=True, eq=False)
class RuleComparison(Result):
    """Each rule beside the reference rule."""

    reference: str = value("", "The label of the rule by which the others are divided.")
    rules: tuple[RuleEffect, ...] = value("", "Every rule, the reference first.")


class _Measures(NamedTuple):
    """A value a record, or NaN where the run has none."""

    peak_drift: FloatArray
    residual_drift: FloatArray
    plastic_energy: FloatArray
    cycles: FloatArray
    equivalent_damping: FloatArray


def _equivalent_damping(building: Building, peak_drift: FloatArray) -> FloatArray:
    dissipated, strain = np.zeros(len(peak_drift)), np.zeros(len(peak_drift))
    for index in np.flatnonzero(superstructure(building)):
        peaks = peak_drift[:, index]
        for frame in building.storeys[index].frames:
            own_strain = skeleton_force(frame, peaks) * peaks
            dissipated += np.array([steady_damping(frame, peak) for peak in peaks]) * own_strain
            strain += own_strain
    return ratio(dissipated, strain)


def _measures(building: Building, runs: RunBatch) -> _Measures:
    counted = superstructure(building)
    past_yield = runs.peak_drift - yield_drifts(building, "frame")
    yielded = counted & (past_yield > 0)
    energy_in_a_cycle = np.where(yielded, 4 * yield_forces(building, "frame") * past_yield, 0)
    cyclic_energy = np.where(yielded, runs.frame_plastic_energy, 0)
    measures = _Measures(
        peak_drift=runs.peak_drift[:, counted].max(axis=1),
        residual_drift=np.abs(runs.residual_drift[:, counted]).max(axis=1),
        plastic_energy=runs.frame_plastic_energy[:, counted].sum(axis=1),
        cycles=ratio(cyclic_energy.sum(axis=1), energy_in_a_cycle.sum(axis=1)),
        equivalent_damping=_equivalent_damping(building, runs.peak_drift),
    )
    if building.moment_frame:  # whose storey springs are not what is run
        none = np.full(len(runs.collapsed), np.nan)
        measures = measures._replace(cycles=none, equivalent_damping=none)
    return _Measures._make(np.where(runs.collapsed, np.nan, measure) for measure in measures)


def paired_ratio(values: FloatArray, reference: FloatArray) -> Ratio:
    """Set a measure beside the reference's, over the records in which both are numbers."""
    both = np.isfinite(values) & np.isfinite(reference)
    if not both.any():
        return Ratio(mean=np.nan, ratio=np.nan, scatter=np.nan, reference_mean=np.nan, records=0)
    values, reference = values[both], reference[both]
    base = reference.mean() if reference.mean() > _ROUNDING else np.nan
    departures = (values - values.mean() / base * reference) / base
    return Ratio(
        mean=float(values.mean()),
        ratio=float(values.mean() / base),
        scatter=float(departures.std(ddof=1)) if len(values) > 1 else np.nan,
        reference_mean=float(reference.mean()),
        records=len(values),
    )


def _effect(
    choice: str, label: str, runs: Runs, own: _Measures, reference: _Measures
) -> RuleEffect:
    return RuleEffect(
        rule=split_choice(choice)[0],
        label=label,
        choice=choice,
        collapses=int(runs.batch.collapsed.sum()),
        peak_drift=paired_ratio(own.peak_drift, reference.peak_drift),
        residual_drift=paired_ratio(own.residual_drift, reference.residual_drift),
        plastic_energy=paired_ratio(own.plastic_energy, reference.plastic_energy),
        cycles=paired_ratio(own.cycles, reference.cycles),
        equivalent_damping=paired_ratio(own.equivalent_damping, reference.equivalent_damping),
        runs=runs,
    )


def _suitable_rules(building: Building) -> list[str]:
    """Return the rules that yield, need no key, and keep the building's skeletons as they are."""
    cracks = [bool(spring.crack_force) for spring in ruled_springs(building)]
    suits = {"optional": True, "never": not any(cracks), "always": all(cracks)}
    falls = any(spring.post_yield < 0 for spring in ruled_springs(building))
    return [
        rule.name
        for rule in RULES.values()
        if suits[rule.crack] and rule.name != "elastic" and (rule.falls or not falls)
        if all(each.default is not None for each in rule.parameters.values())
    ]


def _own_rule(building: Building) -> Choice:
    """Return the lowest frame's rule, with its keys if frames under other rules will need them."""
    lowest, *others = ruled_springs(building)
    is_shared = all(spring.rule == lowest.rule for spring in others)
    needed = [k for k, each in RULES[lowest.rule].parameters.items() if each.default is None]
    return {"rule": lowest.rule} | {key: getattr(lowest, key) for key in needed if not is_shared}


def _labels(choices: Sequence[str]) -> list[str]:
    """Return each rule's name, with the keys in which it differs from another of that rule."""
    split, labels = [split_choice(choice) for choice in choices], []
    for name, keys in split:
        others = [own for rule, own in split if rule == name]
        differing = {k: v for k, v in keys.items() if any(own.get(k) != v for own in others)}
        labels.append(choice_text({"rule": name, **differing}))
    return labels


def _run_each(
    buildings: Sequence[Building], records: tuple[Record, ...], step: float | None
) -> list[Runs]:
    """Run every building under every record, and check each one's most demanding runs."""
    analyses = Analyses.of(buildings, records)
    batch, _ = integrate(analyses, checked_step(step, records))
    angle = largest_drift_angle(buildings[0], batch.peak_drift)
    by_building = np.arange(len(angle)).reshape(len(buildings), -1)
    sample = np.concatenate(
        [rows[most_demanding(angle[rows], batch.collapsed[rows])] for rows in by_building]
    )
    check_sample(analyses.take(sample), batch.step[sample])
    warn_if_cut_short(buildings[0], records, batch)
    return [
        Runs(
            periods=building.periods,
            beta=analyses.beta,
            building=building,
            records=records,
            batch=take_rows(batch, rows),
            histories=(),
        )
        for building, rows in zip(buildings, by_building, strict=True)
    ]


def compare_rules(
    building: Building,
    records: Iterable[Record],
    *,
    rules: Sequence[Choice] | None = None,
    reference: Choice | None = None,
    step: float | None = None,
    match: bool = False,
) -> RuleComparison:
    """Run a building with its frames under each hysteresis rule, on the same skeletons and records.

    Dampers, viscous devices, springs without a yield point and an isolation storey stay as they
    are. In a frame of members the ends take each rule, and have no cycles or equivalent damping.
    Each rule's most demanding runs are repeated at half the step, with a warning if they change.

    Parameters
    ----------
    building : Building
        The model.
    records : iterable of Record
        The ground motions.
    rules : list of str, Spring or dict, optional
        The rules; by default all those that yield, need no key and keep the skeleton as it is. Give
        a rule's own keys as in "flag:flag_height=0.5" or `{"rule": "flag", "flag_height": 0.5}`, or
        give a Spring. That lends its rule, those keys, any `post_yield`, and any crack point to
        frames that have none, but not its size.
    reference : str, Spring or dict, optional
        The rule to divide by; by default that of the lowest frame.
    step : float, optional
        The time step in s; by default min(T1/100, Tn/10).
    match : bool, default False
        Whether to scale each record to the building's design earthquake first.

    Returns
    -------
    RuleComparison
        Each rule's drifts, plastic energy, cycles and equivalent damping over the reference's.
    """
    records = as_records(records)
    if match:
        records = matched(balance_for(building), records)
    asked = choices_of(rules or _suitable_rules(building))
    (first,) = choices_of([reference or _own_rule(building)])
    if first not in asked and reference:  # a name may stand for the one spring of that rule
        namesakes = [choice for choice in asked if split_choice(choice)[0] == first]
        first = namesakes[0] if len(namesakes) == 1 else first
    names = list(dict.fromkeys([first, *asked]))
    runs = _run_each([under_rule(building, name) for name in names], records, step)
    measures = [_measures(own.building, own.batch) for own in runs]
    effects = [
        _effect(*each, reference=measures[0])
        for each in zip(names, _labels(names), runs, measures, strict=True)
    ]
    return RuleComparison(reference=effects[0].label, rules=tuple(effects))
