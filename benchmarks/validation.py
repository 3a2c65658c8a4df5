"""Storey models of concrete, published and made up, beside the energy method."""

import warnings
from functools import cache

import numpy as np

import tsuriai as ts
from common import fema_records, publish, table
from family import KINDS, STOREY_COUNTS, designed
from tsuriai.studies.fitted_constants import fitted_concentration, fitted_cycles

EXAMPLES = {"steel9-bare": "steel, bare", "steel9": "steel, dampers", "rc5": "concrete, dampers"}
MOTIONS = {"assumed": "standard", "far-field": "standard", "near-field": "near-fault"}
ASSUMED = 20


@cache
def recorded(name):
    if name == "far-field":
        return fema_records("farfield")
    return fema_records("nearfield_pulse", "nearfield_no_pulse")


@cache
def assumed(site):
    """Return motions for a site. Their spectrum's shape and their cycles are all that it sets."""
    building = ts.read_model(f"example:{site}")
    return [
        ts.wave(target="energy", building=building, cycle_factor=1, seed=seed + 1).record
        for seed in range(ASSUMED)
    ]


def verified(building, motions, site):
    building = building.replace(damping={"ratio": 0.05}, energy_method={"motion": MOTIONS[motions]})
    records = assumed(site) if motions == "assumed" else recorded(motions)
    return ts.verify(building, records, match=True)


def geometric_mean(values):
    return np.exp(np.log(np.asarray(values)).mean(axis=0))


def at_largest_drift(results):
    """Return, for each run that stood, the ratio of the largest drift angles and its factors.

    The factors are those of the storey whose drift angle is largest in that run.
    """
    rows = []
    for result in results:
        height = np.array([storey.height for storey in result.building.storeys])
        predicted = (result.energy_method.peak_drift / height).max()
        for run in result:
            storey = np.argmax(run.peak_drift / height)
            factors = [values[storey] for values in run.factors.by_name().values()]
            if not run.collapsed:
                rows.append([run.peak_drift[storey] / height[storey] / predicted, *factors])
    return np.array(rows)


def pooled(results, name):
    return np.concatenate([result.column(name) for result in results])


def measured_n(result):
    """Return the n that fits a building's runs, or NaN where its shares hardly depend on n."""
    method, yielded = result.energy_method, (result.column("cycles") > 0).any(axis=1)
    if np.ptp(method.p) < 0.1:
        return np.nan
    with_damper = [
        sum(spring.yield_force for spring in storey.springs()) / storey.frame.yield_force
        for storey in result.building.storeys
    ]
    energy = result.column("frame_plastic_energy")[yielded] * with_damper
    s, p = np.broadcast_to(method.s, energy.shape), np.broadcast_to(method.p, energy.shape)
    return fitted_concentration(s, p, energy)


def measured_constants(results):
    """Return ni, sNe and n as the runs bear them out."""
    stated = results[0].energy_method.cycle_factor
    damper_cycles = pooled(results, "damper_cycles")
    yielded = np.isfinite(damper_cycles)
    ni = f"{np.median(damper_cycles[yielded]) / stated:.1f}" if yielded.any() else "–"
    energy = np.concatenate([result.column("frame_plastic_energy").ravel() for result in results])
    cycles = np.concatenate([result.column("cycles").ravel() for result in results])
    exponents = [exponent for result in results if np.isfinite(exponent := measured_n(result))]
    n = "–" if not exponents else "≥ 20" if min(exponents) >= 20 else f"{np.median(exponents):.1f}"
    storey_cycles = fitted_cycles(energy, cycles)
    return ni, f"{storey_cycles:.2f}" if np.isfinite(storey_cycles) else "–", n


def row(name, buildings, site):
    """Return a kind's figures under each set of motions, at the 5 % damping that Vs assumes."""
    cells = []
    for motions in MOTIONS:
        results = [verified(building, motions, site) for building in buildings]
        ratio, *factors = geometric_mean(at_largest_drift(results))
        holds = pooled(results, "within_limits").mean()
        product = " × ".join(f"{factor:.2f}" for factor in factors)
        cells.append((name, motions, f"{ratio:.2f}", product, f"{holds:.0%}"))
        cells[-1] += (", ".join(measured_constants(results)),)
    return cells


def main():
    rows = row("`rc5`", [ts.read_model("example:rc5")], "rc5")
    for name, kind in KINDS.items():
        rows += row(name, [designed(kind, count) for count in STOREY_COUNTS], "steel9-bare")
    headings = "Building", "Motions", "Largest drift", "Input × distribution × cycles"
    publish("validation.md", "concrete", table((*headings, "Within limits", "ni, sNe, n"), rows))


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=ts.InputWarning):
        main()
