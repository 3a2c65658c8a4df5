"""The energy method against the printed tables of its two sources."""

import numpy as np
import pytest

import tsuriai as ts
from support import ROOT, spring
from tsuriai.closed_form.energy_method import compare_motions


def test_the_terms_of_we_in_table_5_15_of_the_building_research_institute(steel9):
    result = ts.energy_method(steel9)
    frames = [125, 179, 174, 164, 156, 139, 115, 95, 60]
    elastic = [8.6, 11.8, 13.1, 11.5, 12.6, 13.4, 9.9, 10.8, 11.2]
    plastic = [682, 1147, 1208, 986, 1008, 974, 700, 706, 528]
    assert result.frame_strain_energy == pytest.approx(frames, abs=1)
    assert result.damper_strain_energy == pytest.approx(elastic, abs=0.06)
    assert result.damper_cycling_energy == pytest.approx(plastic, rel=0.005)


TABLE_5_16 = {"ac4": [0.11, 0.74, 0.07, 0.61, 0.28, 1.32], "bc4": [0, 0.46, 0, 0.37, 0, 0.76]}


@pytest.mark.parametrize("frame", TABLE_5_16)
def test_the_largest_usages_in_its_table_5_16(frame):
    cases = ["er1", "er2", "nf1", "nf2", "ld1", "ld2"]
    buildings = [ts.read_model(ROOT / f"tests/data/energy/steel9-{frame}-{c}.toml") for c in cases]
    usages = [ts.energy_method(building).frame_usage.max() for building in buildings]
    assert usages == pytest.approx(TABLE_5_16[frame], abs=0.01)


@pytest.mark.parametrize(("name", "frame"), [("steel9-bare", "ac4"), ("steel9", "bc4")])
def test_the_examples_give_the_verdicts_and_limits_of_every_motion(name, frame):
    # The report fits the yield points anew for each motion, and the examples keep the standard
    # motion's. So they share its limits and verdicts, but not each figure.
    results = [c.energy_method for c in compare_motions(ts.read_model(f"example:{name}"), [1, 2])]
    assert [bool(r.ok.all()) for r in results] == [usage < 1 for usage in TABLE_5_16[frame]]
    for result, case in zip(results[::2], ["er1", "nf1", "ld1"], strict=True):
        published = ts.read_model(ROOT / f"tests/data/energy/steel9-{frame}-{case}.toml")
        assert result.limit_drift.tolist() == [s.frame.limit_drift for s in published.storeys]
        assert not result.limit_is_estimate.any()


def test_the_estimated_limits_are_below_those_of_its_table_5_14():
    tabled = ts.read_model("example:steel9-bare")
    plain = tabled.replace(
        storeys=[
            storey.replace(frame=storey.frame.replace(limit_drift=float(storey.frame.limit_drift)))
            for storey in tabled.storeys
        ]
    )
    published = [0.0804, 0.0879, 0.0827, 0.0892, 0.0919, 0.0952, 0.0965, 0.1067, 0.1095]
    ratio = ts.energy_method(plain, cycle_factor=2.3).limit_drift / published
    assert ((ratio > 0.95) & (ratio < 1)).all()


def test_the_secant_period_of_the_retrofit_manual(rc5):
    unstated = rc5.replace(energy_method=rc5.energy_method.replace(period=None))
    assert ts.energy_method(unstated).period == pytest.approx(0.305, rel=0.02)


def test_the_terms_of_converted_is_in_its_tables_6_6_3_and_6_6_5(rc5):
    result = ts.energy_method(rc5)
    assert result.is_ductility == pytest.approx([1.98, 3.32, 3.37, 4.38, 7.03], abs=0.005)
    assert result.is_reduction[0] == pytest.approx(0.49, abs=0.005)
    assert result.is_frame_energy == pytest.approx([168.9, 182.7, 149.9, 117.3, 71.1], rel=2e-3)
    assert result.is_damper_energy[0] == pytest.approx(408.6, rel=2e-3)
    printed = [284.6, 68.9, 56.1, 38.9, 18.4]
    assert result.is_energy == pytest.approx(printed, rel=2e-3, abs=0.05)  # half the last digit
    assert result.is_share == pytest.approx([0.856, 0.176, 0.147, 0.087, 0.032], abs=1e-3)
    assert result.is_cycles.tolist() == [2, 1, 1, 1, 1]
    assert np.isnan(result.is_damper_energy[1:]).all()


def test_its_y_direction(rc5):
    # Table 6.6.1 prints δfu to 0.1 mm; these are δs over the ductilities of table 6.6.2.
    forces = [4200, 7898, 6450, 4736, 2663]
    drifts = np.array([17.5, 13, 13, 13, 13]) / [2.28, 9.35, 8.72, 8.72, 9.29] / 1000
    storeys = [
        storey.replace(frame=storey.frame.replace(yield_force=force, yield_drift=drift))
        for storey, force, drift in zip(rc5.storeys, forces, drifts, strict=True)
    ]
    storeys[0] = storeys[0].replace(damper=spring("bilinear", 4000, 0.0019))
    result = ts.energy_method(
        rc5.replace(storeys=storeys, energy_method=rc5.energy_method.replace(period=0.259))
    )
    assert result.input_energy == pytest.approx(275, abs=1)
    assert result.elastic_energy == pytest.approx(263.9, rel=0.01)
    assert result.damper_eta[0] == pytest.approx(61.24, rel=0.01)
    assert result.converted_is == pytest.approx([1.51, 1.70, 1.66, 1.64, 1.63], rel=0.02)
