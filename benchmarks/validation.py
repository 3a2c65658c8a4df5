"""Where the energy method is safe: published buildings under FEMA P695 records and code waves."""

import warnings

import numpy as np

import tsuriai as ts
from common import fema_records, publish, table

BUILDINGS = {"steel9-bare": "steel, bare", "steel9": "steel, dampers", "rc5": "concrete, dampers"}
FACTORS = ("input", "distribution", "cycles")
WAVES = 10


def row(name, motions, records, motion, level):
    building = ts.read_model(f"example:{name}")
    velocity = level * ts.energy_method(building).velocity
    building = building.replace(
        energy_method=building.energy_method.replace(velocity=velocity, motion=motion)
    )
    with warnings.catch_warnings(action="ignore"):  # step errors are counted below
        result = ts.verify(building, [record.scaled(level) for record in records])
    summary, ratios = result.summary, result.column("drift_ratio")
    storey = int(summary.mean_ratio.argmax())
    factors = [getattr(summary.factors, key)[storey] for key in FACTORS]
    unsafe = summary.mean_ratio[storey] > 1
    return (
        *(BUILDINGS[name], level, motions, f"{result.energy_method.cycle_factor:g}"),
        f"{summary.mean:.2f} ± {summary.scatter:.2f}",
        f"{(ratios > 1).any(axis=1).mean():.0%}",
        f"{summary.mean_ratio[storey]:.2f} in {storey + 1}",
        " × ".join(f"{factor:.2f}" for factor in factors),
        f"**unsafe**: {FACTORS[np.argmax(factors)]}" if unsafe else "safe",
        f"{result.column('step_error').max():.1%}",
    )


def main():
    far, near = fema_records("farfield"), fema_records("nearfield_pulse", "nearfield_no_pulse")
    rows = []
    for name in BUILDINGS:
        site = ts.read_model(f"example:{name}").energy_method
        waves = [ts.wave(soil=site.soil, gs=site.gs, seed=seed + 1).record for seed in range(WAVES)]
        for level in (1, 2) if name.startswith("steel") else (1,):
            rows.append(row(name, "44 far-field", far, "standard", level))
            rows.append(row(name, "56 near-field", near, "near-fault", level))
            rows += [
                row(name, f"{WAVES} waves", waves, motion, level)
                for motion in ("standard", "long-duration")
            ]
    headings = (
        *(
            "Building",
            "Level",
            "Motions",
            "sNe",
            "Ratio, all storeys",
            "Runs with an unsafe storey",
        ),
        *(
            "Worst mean, in storey",
            "Its input × distribution × cycles",
            "On average",
            "Largest step error",
        ),
    )
    sets = {"far-field": far, "near-field": near, "simulated": waves}
    factors = ", ".join(f"{key} {ts.cycles(own).cycle_factor:.2f}" for key, own in sets.items())
    publish(
        "validation.md", "validation", f"{table(headings, rows)}\n\nMean cycle factors: {factors}."
    )


if __name__ == "__main__":
    main()
