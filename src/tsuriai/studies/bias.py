"""The bias of a prediction over many verified runs, as a whole and by parameter."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..base.batches import Column
from ..base.results import BoolArray, FloatArray, Result
from ..base.results import value as declare  # Bias has a field named "value"
from ..verification.comparison import VerifiedBatch

_MOST_GROUPS = 12


@dataclass(frozen=True)
class Bias(Result):
    """Drift over prediction in a group of runs. The means are geometric, of the runs that stood.

    A run's worst storey is the one whose drift is largest beside its prediction.
    """

    parameter: str = declare("", 'The parameter that makes the group, or "all".')
    value: str = declare("", "Its value, or its range.")
    runs: int = declare("", "The number of runs.")
    collapses: int = declare("", "How many of them collapsed.")
    bias: float = declare("", "The mean over all storeys that have a prediction.")
    scatter: float = declare("", "The standard deviation of its logarithm.")
    unsafe_share: float = declare("", "The share that collapsed, or passed a storey's prediction.")
    worst_bias: float = declare("", "The mean at each run's worst storey.")
    input: float = declare("", "The mean input factor there.")
    distribution: float = declare("", "The mean distribution factor there.")
    cycles: float = declare("", "The mean cycles factor there.")
    level: float = declare("", "The records' mean level, beside the design earthquake.", since=2)
    breaks: int | None = declare(
        "", "The runs in which an end of a frame's member breaks.", since=3
    )


def _geometric_mean(values: FloatArray) -> float:
    """Return the geometric mean of those values that are positive numbers."""
    logs = np.log(values[values > 0])
    return float(np.exp(logs.mean())) if logs.size else np.nan


class RunRatios(NamedTuple):
    """What the bias of any group of runs is worked out from: a row a run."""

    collapsed: BoolArray
    level: FloatArray
    by_storey: FloatArray  # drift over prediction, NaN where a storey has no prediction
    worst: FloatArray  # the same at the worst storey, and the three factors there
    input: FloatArray
    distribution: FloatArray
    cycles: FloatArray
    end_damage: FloatArray  # the largest Miner's sum of a member's end, or NaN

    @classmethod
    def of(cls, runs: VerifiedBatch, counted: BoolArray | slice = np.s_[:]) -> Self:
        """Return the ratios of those of a batch's runs that are counted."""
        ratios = runs.drift_ratio
        at_worst = np.arange(len(ratios)), np.nan_to_num(ratios).argmax(axis=1)
        every = cls(
            collapsed=runs.collapsed,
            level=runs.level,
            by_storey=ratios,
            worst=ratios[at_worst],
            input=runs.factors.input[at_worst],
            distribution=runs.factors.distribution[at_worst],
            cycles=runs.factors.cycles[at_worst],
            end_damage=np.fmax.reduce(np.fmax(runs.beam_damage, runs.column_damage), axis=1),
        )
        return cls._make(column[counted] for column in every)

    def bias(self, parameter: str, label: str, chosen: BoolArray) -> Bias:
        """Return the bias of the `chosen` runs."""
        stood = chosen & ~self.collapsed
        ratios, damage = self.by_storey[stood], self.end_damage[chosen]
        return Bias(
            parameter=parameter,
            value=label,
            runs=int(chosen.sum()),
            collapses=int(self.collapsed[chosen].sum()),
            bias=_geometric_mean(ratios),
            scatter=float(np.log(ratios[ratios > 0]).std()) if (ratios > 0).any() else np.nan,
            unsafe_share=float((self.collapsed | (self.worst > 1))[chosen].mean()),
            worst_bias=_geometric_mean(self.worst[stood]),
            input=_geometric_mean(self.input[stood]),
            distribution=_geometric_mean(self.distribution[stood]),
            cycles=_geometric_mean(self.cycles[stood]),
            level=_geometric_mean(self.level[chosen]),
            breaks=None if np.isnan(damage).all() else int((damage > 1).sum()),
        )

    def of_all(self) -> Bias:
        """Return the bias of all the runs."""
        return self.bias("all", "", np.ones_like(self.collapsed))

    def by_parameter(self, name: str, values: Column) -> list[Bias]:
        """Return the bias at each value of a parameter, or in each quarter of a continuous one."""
        distinct = np.unique(values).tolist()
        if len(distinct) <= _MOST_GROUPS:
            return [
                self.bias(name, item if isinstance(item, str) else f"{item:.4g}", values == item)
                for item in distinct
            ]
        edges = np.quantile(values, np.linspace(0, 1, 5))
        quarters = np.searchsorted(edges[1:-1], values)
        return [
            self.bias(name, f"{edges[index]:.3g} to {edges[index + 1]:.3g}", quarters == index)
            for index in np.unique(quarters)
        ]
