"""How often the search for a ductility passes over a greater strength, against a fine scan."""

import warnings
from itertools import cycle

import numpy as np

import tsuriai as ts
from common import G, fema_records, publish, table
from tsuriai.response.oscillator_set import OscillatorSet
from tsuriai.response.strength_search import greatest_strengths

PERIODS = np.geomspace(0.1, 5, 50)
TARGETS = 1.5, 2, 3, 4, 6, 8
SPRINGS = {
    "`bilinear`, flat": {},
    "`bilinear`, `post_yield` 0.05": {"post_yield": 0.05},
    "`bilinear`, `post_yield` −0.03": {"post_yield": -0.03},
    "`trilinear`": {"rule": "trilinear", "crack_ratio": 0.3, "yield_stiffness_ratio": 0.3},
}
CRACKED = {"crack_ratio": 1 / 3, "yield_stiffness_ratio": 0.3}
JAGGED_SPRINGS = {
    "`clough`": {"rule": "clough", "damping": 0.05},
    "`takeda`": {"rule": "takeda", "damping": 0.05},
    "`takeda`, with 1 % damping": {"rule": "takeda", "damping": 0.01},
    "`takeda`, cracked, with tangent damping": {
        "rule": "takeda",
        "damping": 0.03,
        "damping_model": "tangent",
        **CRACKED,
    },
}


def overshoots(record, settings):
    """Yield how far μ passes its target, at strengths 1 % or more above the one found."""
    elastic = ts.oscillators(record, rule="elastic", period=PERIODS).peak_shear / G
    strengths = elastic[:, None] / settings.get("crack_ratio", 1) * np.exp(-0.002 * np.arange(2500))
    scan = ts.oscillators(record, period=PERIODS[:, None], strength=strengths, **settings).ductility
    for target in TARGETS:
        found = ts.inelastic_spectrum(record, PERIODS, ductility=target, **settings).strength
        passed = strengths > 1.01 * np.nan_to_num(found)[:, None]
        yield from np.where(passed, scan, 0).max(axis=1) / target - 1


def smooth_table(records):
    rows = []
    for name, settings in SPRINGS.items():
        over = np.array([item for record in records for item in overshoots(record, settings)])
        worst = f"{over.max():.2%}" if over.max() >= 0 else ""
        rows.append((name, f"{len(over):,}", (over >= 0).sum(), worst))
    headings = "Spring", "Searches", "Passed over a strength", "Its μ exceeds the target by at most"
    return table(headings, rows)


def jagged_table(records):
    """Compare the search with trying every 0.1 %. The records take the targets in turn."""
    rows = []
    for name, settings in JAGGED_SPRINGS.items():
        same = []
        for record, target in zip(records, cycle(TARGETS)):
            batch = OscillatorSet(record, period=PERIODS[::2], strength=1.0, **settings)
            found, swept = (greatest_strengths(batch, target, way) for way in ("jagged", "chaotic"))
            same.extend(np.isclose(found, swept, rtol=1e-12, atol=0, equal_nan=True))
        rows.append((name, f"{len(same):,}", len(same) - sum(same)))
    return table(("Spring", "Searches", "Differ from trying every 0.1 %"), rows)


def main():
    records = fema_records("nearfield_no_pulse")
    warnings.simplefilter("ignore", ts.InputWarning)
    publish("spectra.md", "search", f"{smooth_table(records)}\n\n{jagged_table(records)}")


if __name__ == "__main__":
    main()
