"""The concrete block's damage energy, beside the retrofit manual's three-dimensional analyses.

The records may not be redistributed. Name a suite that lists El Centro NS, Taft EW, Hachinohe NS
and JMA Kobe NS, in that order:

    python benchmarks/validation_retrofit.py suite.toml [--write]
"""

import sys
import warnings

import numpy as np

import tsuriai as ts
from common import publish, table

PEAKS = (5.11, 4.97, 3.33)  # m/s², the manual's for 50 kine
PUBLISHED = {"X": (515, 772, 118, 634, 321, 490), "Y": (485, 758, 83, 595, 264, 331)}
SEEDS = range(1, 11)
# The manual's Y direction, from the lowest storey: the frame's Qfu in kN and δfu in mm.
Y_FRAMES = ((4200, 7.7), (7898, 1.39), (6450, 1.49), (4736, 1.49), (2663, 1.4))


def directions():
    x = ts.read_model("example:rc5")
    storeys = [
        storey.replace(frame={"yield_force": force, "yield_drift": drift / 1000})
        for storey, (force, drift) in zip(x.storeys, Y_FRAMES, strict=True)
    ]
    storeys[0] = storeys[0].replace(damper={"yield_drift": 0.0019})
    return {"X": x, "Y": x.replace(storeys=storeys, energy_method={"period": 0.259})}


def damage(building, records, damping):
    runs = ts.run_many(building.replace(damping={"ratio": damping}), records)
    return runs.column("energy/damage")


def main(suite):
    *observed, kobe = ts.read_records(suite)
    scaled = [one.scaled(peak / one.pga) for one, peak in zip(observed, PEAKS, strict=True)]
    buildings, rows = directions(), []

    def wave(**options):
        return ts.wave(target="energy", building=buildings["X"], **options).record

    phased = [wave(phase=observed[2]), wave(phase=kobe)]
    short = [wave(seed=seed, cycle_factor=1) for seed in SEEDS]
    long = [wave(seed=seed, envelope=(5, 35, 120)) for seed in SEEDS]
    for name, building in buildings.items():
        ours = [*damage(building, scaled, 0.03), *damage(building, phased, 0.05)]
        random = ", ".join(f"{np.mean(damage(building, own, 0.05)):,.0f}" for own in (short, long))
        code = f"{ts.energy_method(building).input_energy:.0f}"
        rows.append((f"{name}, the manual", code, *PUBLISHED[name]))
        rows.append((f"{name}, tsuriai", code, *(f"{energy:.0f}" for energy in ours), random))
    headings = (
        "ED in kN·m",
        "The code's",
        "El Centro NS",
        "Taft EW",
        "Hachinohe NS",
        "Hachinohe phase",
        "Kobe phase",
        "Random phase",
    )
    publish("validation.md", "retrofit", table(headings, rows))


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=ts.InputWarning):
        main(sys.argv[1])
