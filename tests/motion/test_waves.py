import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import tsuriai as ts
from tsuriai.motion.options import RecordOptions
from tsuriai.motion.simulation.envelopes import Envelope, random_phase
from tsuriai.motion.simulation.oscillators import Gauges
from tsuriai.motion.simulation.slopes import Slopes, Synthesis
from tsuriai.verification.site_records import SiteReader

PERIODS = np.geomspace(0.02, 5, 173)
BEDROCK = np.where(
    PERIODS < 0.16, 0.64 + 6 * PERIODS, np.where(PERIODS < 0.64, 1.6, 1.024 / PERIODS)
)


def assert_accepted(record, target, quantity="sa"):
    ratios = getattr(ts.spectrum(record, PERIODS), quantity) / target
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


def cycle_factor(record):
    found = ts.spectrum(record, np.linspace(0.5, 1.5, 101), [[0.10], [0.05]])
    return ((found.ve[0] / found.sv[1]).mean() / 1.75) ** 2


@pytest.mark.parametrize("wanted", [0.7, 1.0, 2.3, 4.0])
def test_a_wave_fits_the_energy_method_s_velocity_at_any_cycle_factor(wanted):
    made = ts.wave(target="energy", soil=2, zone=0.9, cycle_factor=wanted, seed=3)
    gs = np.clip(1.5 * PERIODS / 0.64, 1.5, 2.025)
    reduction = np.interp(PERIODS, [0, 0.16, 0.864, 0.96], [1, 0.9, 0.9, 1])
    assert made.ok
    assert_accepted(made.record, 5 * BEDROCK * 0.9 * gs * reduction, "psa")
    assert cycle_factor(made.record) == pytest.approx(wanted, rel=0.1)
    assert made.cycle_factor == pytest.approx(cycle_factor(made.record))


def test_an_envelope_rises_stays_and_decays_to_a_tenth(cli):
    assert cli("wave", "w.csv", "--envelope", "10,20,40", "--json").json["duration"] == 40
    record = ts.read_record("w.csv")
    assert_accepted(record, 5 * BEDROCK)
    time = record.time
    envelope = np.minimum((time / 10) ** 2, 0.1 ** (np.maximum(time - 20, 0) / 20))
    sizes = [part.std() for part in np.array_split((record.unscaled[200:] / envelope[200:]), 6)]
    assert max(sizes) < 1.6 * min(sizes)


def test_the_slopes_of_a_fit_are_those_of_finite_differences(rng):
    phasing = random_phase(Envelope.to_a_tenth(1, 4, 12).samples(), seed=1)
    synthesis, no_rows = Synthesis(phasing), np.empty((0, len(phasing.envelope)))
    terms = phasing.terms / (1 + synthesis.frequency**2)
    change, weights = 1e-6 * rng.normal(size=len(terms)), rng.normal(size=5)
    for pseudo in (False, True):
        gauges, wave = Gauges(np.geomspace(0.3, 4, 5), pseudo), synthesis.wave(terms)
        peaks, instants = gauges.peaks(wave)
        slopes = Slopes(synthesis, terms, wave, gauges, peaks, instants, no_rows)
        moved = np.log(gauges.peaks(synthesis.wave(terms * np.exp(change)))[0] / peaks)
        assert slopes.times(change) == pytest.approx(moved, abs=0.1 * np.abs(moved).max())
        assert slopes.transposed_times(weights) @ change == pytest.approx(
            weights @ slopes.times(change), rel=1e-6
        )


def test_the_long_form_makes_the_same_waves_on_threads_as_python_does_alone(steel9, el_centro):
    def read(source):
        return SiteReader(steel9).read(source, RecordOptions())

    pairs = [
        (read("wave:envelope=2,6,15,seed=4-5")[1], {"envelope": (2, 6, 15), "seed": 5}),
        (read("wave:4,envelope=2/6/15")[0], {"envelope": (2, 6, 15), "seed": 4}),
        (read("wave:target=energy,cycle-factor=0.8")[0], {"target": "energy", "cycle_factor": 0.8}),
    ]
    for record, options in pairs:
        alone = ts.wave(building=steel9, **options).record
        assert (record.name, record.unscaled.tolist()) == (alone.name, alone.unscaled.tolist())
    (phased,) = read("wave:phase=sample:el-centro,component=180")
    assert phased.name == "wave very-rare soil 2 phase el-centro-1940 180"
    assert np.corrcoef(phased.unscaled, el_centro.unscaled)[0, 1] > 0.6


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("wave w.csv --cycle-factor 0.5", "at least 0.7"),
        ("wave w.csv --envelope 5,30", "RISE,FLAT,END"),
        ("wave w.csv --envelope 5,30,20", "FLAT < END"),
        ("wave w.csv --envelope 1,2,3", "from 10 to 1000 s"),
        ("wave w.csv --envelope 2,8,20 --cycle-factor 1", "only one"),
        ("wave w.csv --phase sample:pacoima --component 1 --cycle-factor 1", "its own envelope"),
        ("wave w.csv --target energy", "give a model, soil or gs"),
        ("wave w.csv --target enrgy", "code, energy or a file"),
        ("record wave:sol=2", "Did you mean 'soil'"),
        ("record wave:1,2", "seed is given twice"),
        ("record wave:phase=sample:pacoima,seed=2", "leave out the seed"),
        ("record assumed:1", "no model"),
        ("run example:steel9 assumed:5-1", "assumed:1-20"),
        ("verify example:steel9 assumed:1 --cycle-factor 5", "0.7 to 4"),
    ],
)
def test_what_cannot_be_made_is_refused(cli, arguments, words):
    outcome = cli(*arguments.split())
    assert (outcome.code, words in outcome.err, Path("w.csv").exists()) == (2, True, False)


def test_a_wave_s_cycles_take_no_shortcut_since_they_set_the_next_try_s_length():
    wave = ts.wave(soil=2, cycle_factor=0.7, seed=3)
    with warnings.catch_warnings(action="ignore"):
        found = ts.spectrum(wave.record, np.linspace(0.5, 1.5, 101), [[0.10], [0.05]])
    stepped = ((found.ve[0] / found.sv[1]).mean() / 1.75) ** 2
    assert wave.cycle_factor == pytest.approx(stepped, rel=1e-12)
