"""A frame with one set of dampers, and its largest response under the records."""

from dataclasses import dataclass

import numpy as np

from ..base.results import FloatArray, Result, by_storey, hidden_field, value
from ..response.building_runs import Runs
from ..response.runs import RunBatch
from ..structure.building import Building
from .trials import Trials, governing


@dataclass(frozen=True, eq=False)
class Design(Result):
    """A set of dampers, and each storey's largest response under the records."""

    ok: bool = value("", "Whether every run meets the target, and is within the model's limits.")
    collapsed: bool = value("", "Whether any run collapses; its drifts are those at that moment.")
    total_force: float = value("kN", "The sum of the dampers' strengths.")
    step_error: float = value("", "The most that halving the time step moves a peak drift.")
    limit: str = value("", 'What governs: "target drift", "collapse", or the name of a usage.')
    limit_storey: int = value("", "The storey in which it does, from 1.")
    damper_force: FloatArray = by_storey("kN", "Qd: the strength of the storey's dampers.")
    peak_drift: FloatArray = by_storey("m", "The largest drift.")
    over_target: FloatArray = by_storey("", "That drift over the target.")
    damper_eta: FloatArray = by_storey("", "The dampers' largest cumulative plastic ductility η.")
    usage: FloatArray = by_storey("", "The largest usage of any limit that the model states.")
    building: Building = hidden_field("The frame with these dampers.")
    runs: Runs = hidden_field("Its runs under the records.")


def design_of(trials: Trials, forces: FloatArray, runs: RunBatch) -> Design:
    """Return the design that has these dampers, in kN by storey, and gave these runs."""
    trial, peak_drift = trials.judged(forces, runs), runs.peak_drift.max(axis=0)
    limit = governing(runs, trial.kept[-1], trials.target)
    return Design(
        ok=trial.holds,
        collapsed=bool(runs.collapsed.any()),
        total_force=float(forces.sum()),
        step_error=float(np.fmax.reduce(runs.step_error)),
        limit=limit.limit,
        limit_storey=limit.storey,
        damper_force=forces,
        peak_drift=peak_drift,
        over_target=peak_drift / trials.target,
        damper_eta=runs.damper_eta.max(axis=0),
        usage=np.fmax.reduce(runs.usage.largest(), axis=0),
        building=trials.strengthened(forces),
        runs=trials.as_runs(forces, runs),
    )
