"""The energy method's constants n and sNe, fitted to the runs in which a frame yields."""

import numpy as np

from ..base.results import FloatArray
from ..closed_form.energy_balance import concentrated_share

CONCENTRATION_BOUNDS = 0.0, 20.0
ENOUGH_RUNS = 30  # a fit that rests on fewer comes with a warning
_CONCENTRATIONS = np.linspace(*CONCENTRATION_BOUNDS, 201).round(1)


def fitted_concentration(s: FloatArray, p: FloatArray, energy: FloatArray) -> float:
    """Return the n (損傷集中指数) whose shares s·p^−n/Σ are nearest the runs' own.

    The arguments have a row a run and a column a storey, and the fit is by least squares. NaN says
    that the runs cannot tell one n from another.
    """
    if not len(energy) or np.ptp(p, axis=1).max() < 1e-6:
        return np.nan
    shares = energy / energy.sum(axis=1, keepdims=True)
    # A building's runs follow each other and share a prediction, which is then made only once:
    # their squares add up to those of their mean share, times their count, and a constant.
    same_building = (s[1:] == s[:-1]).all(axis=1) & (p[1:] == p[:-1]).all(axis=1)
    firsts = np.flatnonzero(np.append(True, ~same_building))
    counts = np.diff(np.append(firsts, len(shares)))[:, None]
    mean_shares = np.add.reduceat(shares, firsts) / counts
    s, p = s[firsts], p[firsts]
    misfits = [
        np.sum(counts * (concentrated_share(s, p, n) - mean_shares) ** 2) for n in _CONCENTRATIONS
    ]
    return float(_CONCENTRATIONS[np.argmin(misfits)])


def fitted_cycles(plastic_energy: FloatArray, cycles: FloatArray) -> float:
    """Return sNe = ΣWp/Σ4·Qfu·(δmax − δfu), given each frame's Wp and its own such ratio."""
    yielded = cycles > 0
    if not yielded.any():
        return np.nan
    energy_in_a_cycle = plastic_energy[yielded] / cycles[yielded]
    return float(plastic_energy[yielded].sum() / energy_in_a_cycle.sum())
