"""The statistics of many verifications: the prediction's bias, and n and sNe refitted."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.results import Result
from ..closed_form.energy_balance import concentrated_share
from ..verification.comparison import VerifiedBatch
from ..verification.summary import geometric_mean

_MOST_GROUPS = 12
_CONCENTRATIONS = np.linspace(0, 20, 201)


@dataclass(frozen=True)
class Bias(Result):
    """Drift over prediction in a group of runs, without those that collapsed.

    `bias` is the geometric mean over all storeys, and `scatter` the standard deviation of its
    logarithm. `worst_bias` and the three factors are geometric means at each run's worst storey.
    `unsafe_share` is of the runs that collapsed or had a storey above the prediction.
    """

    parameter: str
    value: str
    runs: int
    collapses: int
    bias: float
    scatter: float
    unsafe_share: float
    worst_bias: float
    input: float
    distribution: float
    cycles: float


class RunRatios:
    """What the bias of any group of runs is worked out from."""

    def __init__(self, runs: VerifiedBatch) -> None:
        self.ratios, self.fell = runs.drift_ratio, runs.collapsed
        worst = self.ratios.argmax(axis=1)[:, None]
        columns = self.ratios, runs.factors.input, runs.factors.distribution, runs.factors.cycles
        self.at_worst = np.hstack([np.take_along_axis(column, worst, 1) for column in columns])

    def bias(self, parameter: str, value: str, chosen: Any = True) -> Bias:
        """Return the bias of the `chosen` runs."""
        stood, collapses = chosen & ~self.fell, int((chosen & self.fell).sum())
        runs = int(stood.sum()) + collapses
        if not stood.any():
            return Bias(parameter, value, runs, collapses, np.nan, np.nan, 1.0, *[np.nan] * 4)
        logs, worst = np.log(self.ratios[stood]), self.at_worst[stood]
        unsafe = (int((worst[:, 0] > 1).sum()) + collapses) / runs
        spread = float(np.exp(logs.mean())), float(logs.std())
        return Bias(
            parameter, value, runs, collapses, *spread, unsafe, *geometric_mean(worst).tolist()
        )

    def by_parameter(self, name: str, values: Any) -> list[Bias]:
        """Return the bias at each value of a parameter, or in each quarter of a continuous one."""
        distinct = np.unique(values).tolist()
        if len(distinct) <= _MOST_GROUPS:
            labels = [item if isinstance(item, str) else f"{item:.4g}" for item in distinct]
            return [
                self.bias(name, text, values == v) for text, v in zip(labels, distinct, strict=True)
            ]
        edges = np.quantile(values, np.linspace(0, 1, 5))
        quarter = np.searchsorted(edges[1:-1], values)
        return [
            self.bias(name, f"{edges[i]:.3g} to {edges[i + 1]:.3g}", quarter == i)
            for i in np.unique(quarter)
        ]


def fitted_concentration(s: Any, p: Any, energy: Any) -> float:
    """Return the n whose shares s·p^−n/Σ are nearest the runs' own, by least squares.

    The arguments have a row a run. NaN says that the runs cannot tell one n from another.
    """
    if not len(energy) or np.ptp(p, axis=1).max() < 1e-6:
        return np.nan
    shares = energy / energy.sum(axis=1, keepdims=True)
    misfits = [np.sum((concentrated_share(s, p, n) - shares) ** 2) for n in _CONCENTRATIONS]
    return float(_CONCENTRATIONS[np.argmin(misfits)].round(1))


def fitted_cycles(plastic_energy: Any, cycles: Any) -> float:
    """Return sNe = ΣWp/Σ4·Qfu·(δmax − δfu), over the storeys that yielded."""
    yielded = cycles > 0
    if not yielded.any():
        return np.nan
    return float(plastic_energy[yielded].sum() / (plastic_energy[yielded] / cycles[yielded]).sum())
