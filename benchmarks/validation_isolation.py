"""How the two isolation formulas fare under matched records and waves."""

import warnings

import numpy as np

import tsuriai as ts
from common import G, fema_records, publish, table

MASS = 3000.0
WAVES = 20


def isolated(period, yield_coefficient):
    """Return a rigid block on bearings of this period, with steel dampers that yield at 30 mm."""
    storey = ts.Storey(
        mass=MASS,
        height=1.5,
        isolation=True,
        frame={"rule": "elastic", "stiffness": MASS * (2 * np.pi / period) ** 2},
        damper={
            "rule": "bilinear",
            "yield_force": yield_coefficient * G * MASS,
            "yield_drift": 0.03,
        },
    )
    return ts.Building(storeys=[storey], energy_method={"soil": 2, "gs": 1.35})


def spread(values):
    return f"{values.mean():.2f} ± {values.std(ddof=1):.2f}"


def main():
    buildings = {
        f"{period} s, {strength} g": isolated(period, strength)
        for period, strength in ((3, 0.06), (4, 0.04), (5, 0.03))
    }
    buildings["`isolated5`"] = ts.read_model("example:isolated5")
    motions = {
        "far-field": fema_records("farfield"),
        "near-field pulses": fema_records("nearfield_pulse"),
        "code waves": [ts.wave(gs=1.35, seed=seed + 1).record for seed in range(WAVES)],
    }
    rows = []
    for name, building in buildings.items():
        for kind, records in motions.items():
            result = ts.verify(building, records, match=True)
            code, drift = result.energy_method.isolation, result.column("peak_drift")[:, 0]
            rows.append(
                (
                    name,
                    kind,
                    f"{1000 * code.code_drift:.0f}",
                    spread(drift / code.code_drift),
                    f"{np.mean(drift <= code.code_response_drift):.0%}",
                    spread(drift / result.column("energy_drift")),
                )
            )
    headings = (
        "Isolator",
        "Motions",
        "The code's δ in mm",
        "Run over δ",
        "Runs within δr",
        "Run over Akiyama's drift",
    )
    publish("validation.md", "isolation", table(headings, rows))


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=ts.InputWarning):
        main()
