from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import tsuriai as ts

PERIODS = np.geomspace(0.02, 5, 173)
BEDROCK = np.where(
    PERIODS < 0.16, 0.64 + 6 * PERIODS, np.where(PERIODS < 0.64, 1.6, 1.024 / PERIODS)
)


def assert_accepted(record, target):
    ratios = ts.spectrum(record, PERIODS).sa / target
    assert ratios.min() >= 0.85
    assert ratios.std() <= 0.05
    assert abs(ratios.mean() - 1) <= 0.02
    velocity = cumulative_trapezoid(record.acceleration, dx=record.dt)
    for motion in (velocity, cumulative_trapezoid(velocity, dx=record.dt)):
        assert abs(motion[-1]) < 0.01 * np.abs(motion).max()


def test_the_default_wave_fits_the_very_rare_bedrock_spectrum(cli):
    assert cli("wave", "wave.csv", "--json", "--plot", "wave.png").json["ok"]
    record = ts.read_record("wave.csv")
    assert record.time[-1] == pytest.approx(120)
    assert_accepted(record, 5 * BEDROCK)
    assert ts.spectrum(record, np.linspace(5, 12, 30)).psv.max() < 1.15 * 5 * 1.024 / (2 * np.pi)


def test_a_rare_wave_on_soft_soil_follows_its_seed():
    first, again, other = (
        ts.wave(soil=3, level="rare", zone=0.8, seed=s).record for s in (4, 4, 5)
    )
    assert_accepted(first, 0.8 * BEDROCK * np.clip(1.5 * PERIODS / 0.64, 1.5, 2.7))
    assert first.unscaled.tolist() == again.unscaled.tolist()
    assert abs(np.corrcoef(first.unscaled, other.unscaled)[0, 1]) < 0.2


def test_a_wave_keeps_a_record_s_phase(el_centro):
    record = ts.wave(phase=el_centro).record
    assert_accepted(record, 5 * BEDROCK)
    assert np.corrcoef(record.unscaled, el_centro.unscaled)[0, 1] > 0.7


def test_a_user_s_spectrum_and_one_that_no_wave_has(cli):
    for name, spiked in (("smooth", 1), ("spiked", np.where(np.arange(173) % 6, 1, 4))):
        table = np.column_stack([PERIODS, 200 * BEDROCK * spiked])
        np.savetxt(f"{name}.csv", table, delimiter=",", header="T [s],Sa [gal]", comments="")
    assert cli("wave", "a.csv", "--target", "smooth.csv", "--level", "rare").code == 0
    assert_accepted(ts.read_record("a.csv"), 2 * BEDROCK)
    missed = cli("wave", "b.csv", "--target", "spiked.csv", "--level", "rare")
    assert (missed.code, "NOT reached" in missed.out, Path("b.csv").exists()) == (1, True, True)


def test_waves_by_name_take_the_model_s_site(cli):
    runs = cli("verify", "example:steel9", "wave:level=rare,seed=2-3", "--json").json["runs"]
    assert [run["record"] for run in runs] == [f"wave rare soil 2 seed {seed}" for seed in (2, 3)]
