import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring


def test_dampers_are_sized_checked_and_corrected(cli):
    records = "sample:corralitos", "--pgv", "0.5", "--trim", "0,15"
    found = cli(
        "dampers",
        "example:rc5-bare",
        *records,
        "--drift",
        "1/250",
        "--correct",
        "--out",
        "m.toml",
        "--json",
    ).json
    sizing, corrected = found["linearisation"], found["corrected"]
    assert sizing["achieved_damping"] == pytest.approx(sizing["added_damping"])
    assert corrected["ok"]
    assert corrected["total_force"] < found["sized"]["total_force"]
    runs = cli("run", "m.toml", *records, "--json").json["runs"]
    drifts = np.max([[storey["peak_drift"] for storey in run["storeys"]] for run in runs], axis=0)
    assert 0.95 < (drifts / [3.5, 2.6, 2.6, 2.6, 2.6]).max() * 250 <= 1


def test_the_equivalent_oscillator_of_one_storey_is_that_storey(el_centro):
    sizing = ts.size_dampers(one_storey(spring("bilinear")), [el_centro], 0.03).linearisation
    assert (sizing.displacement, sizing.effective_mass) == pytest.approx((0.03, 50))
    assert sizing.period == pytest.approx(2 * np.pi * np.sqrt(50 * 0.03 / 100))
    assert ts.spectrum(el_centro, sizing.period, sizing.needed_damping).sd == pytest.approx(
        [0.03], rel=1e-3
    )
