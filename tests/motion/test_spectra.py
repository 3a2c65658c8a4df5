import warnings

import numpy as np
import pytest
from scipy import signal

import tsuriai as ts
from support import G
from tsuriai.motion.energy_spectrum import EnergySpectrum
from tsuriai.motion.measures import band_ratios
from tsuriai.motion.spectra import ElasticOscillators


def _finely(record, period, damping, parts):
    """Return Sd, Sv, Sa and VE from SciPy's exact stepping of a finely cut record."""
    omega = 2 * np.pi / period
    time = np.linspace(0, record.time[-1], (record.samples - 1) * parts + 1)
    ground, resist = (
        np.interp(time, record.time, record.acceleration),
        [-(omega**2), -2 * damping * omega],
    )
    model = [[0, 1], resist], [[0], [-1]], [[1, 0], [0, 1], resist], np.zeros((3, 1))
    response = signal.lsim(model, ground, time)[1]
    return [
        *np.abs(response).max(axis=0),
        np.sqrt(-2 * np.trapezoid(ground * response[:, 1], time)),
    ]


@pytest.mark.parametrize("damping", [0, 0.05, 0.7, 1, 2.5])
@pytest.mark.parametrize("period", [0.02, 0.033, 0.07, 0.26, 1.0, 12.0])
def test_spectra_are_right_between_samples(el_centro, period, damping):
    record = ts.Record(el_centro.acceleration[100:500:2], 0.02)
    found = ts.spectrum(record, period, damping)
    expected = _finely(record, period, damping, 120 if period < 0.1 else 30)
    assert [found.sd, found.sv, found.sa, found.ve] == pytest.approx(expected, rel=1.5e-3)


@pytest.mark.parametrize("period", [0.021, 0.05, 0.3, 2.0])
def test_white_noise_hides_no_peak(rng, period):
    record = ts.Record(rng.normal(size=150), 0.02)
    found = ts.spectrum(record, period, 0.02)
    assert [found.sd, found.sv, found.sa] == pytest.approx(
        _finely(record, period, 0.02, 100)[:3], rel=2e-3
    )


def test_a_step_of_acceleration_overshoots_as_the_textbook_says():
    found = ts.spectrum(ts.Record(np.ones(300), 0.013), 0.5, [0, 0.2])
    assert found.psa == pytest.approx([2, 1 + np.exp(-0.2 * np.pi / np.sqrt(0.96))], rel=1e-5)


def test_a_period_s_result_does_not_depend_on_the_others(el_centro):
    periods = np.geomspace(0.02, 8, 45)
    together = ts.spectrum(el_centro, periods)
    assert [ts.spectrum(el_centro, period).sv for period in periods] == together.sv.tolist()


def test_the_measures_of_a_cosine():
    time = np.arange(4001) * 0.005
    found = ts.measures(ts.Record(2 * np.cos(2 * np.pi * time), 0.005))
    assert (found.pga, found.pgv_integral) == pytest.approx((2, 1 / np.pi), rel=1e-3)
    assert found.arias == pytest.approx(np.pi / (2 * G) * 2 * 20)
    assert found.significant_duration == pytest.approx(18, rel=1e-3)


@pytest.mark.parametrize("damping", [0, 0.05, 0.7])
def test_one_quantity_alone_is_that_of_the_whole_spectrum(el_centro, rng, damping):
    periods = np.geomspace(0.02, 10, 40)
    late_pulse = np.concatenate([el_centro.acceleration[:1500], np.zeros(3000), np.full(40, 9.0)])
    ending_within_a_stride = [np.linspace(0, 1, count) for count in (2, 16, 17, 18, 33, 41)]
    noises = [rng.normal(size=count) for count in (700, 70_001)]
    for samples in (el_centro.acceleration, late_pulse, *noises, *ending_within_a_stride):
        record = ts.Record(samples, 0.01)
        whole, alone = ts.spectrum(record, periods, damping), ElasticOscillators(periods, damping)
        assert alone.sd(record) == pytest.approx(whole.sd, rel=1e-11, abs=0)
        assert alone.sv(record) == pytest.approx(whole.sv, rel=1e-11, abs=0)
        assert alone.ve(record).tolist() == whole.ve.tolist()


@pytest.mark.parametrize("dt", [0.001, 0.005, 0.02, 0.05])
@pytest.mark.parametrize("band", [(0.5, 1.5), (0.1, 0.3), (2, 6)])
def test_the_energy_spectrum_from_one_transform_is_within_a_thousandth(el_centro, rng, dt, band):
    time, periods = np.arange(0, 20, dt), np.linspace(*band, 21)
    shaking, fade = (
        np.interp(time, el_centro.time, el_centro.acceleration),
        np.sin(time * np.pi / 20),
    )
    motions = {
        "earthquake": shaking * fade,
        "cut at its height": shaking[int(2.2 / dt) : int(5 / dt)],
        "resonance": np.sin(2 * np.pi * time / periods[7]) * fade,
        "noise": rng.normal(size=len(time)) * fade,
        "high frequencies": np.diff(rng.normal(size=len(time)) * fade**4, 2),
        "a pulse at each end": np.concatenate([[0, 1], np.zeros(len(time)), [1, 0]]),
        "offset": 0.2 + shaking,
        "slow": fade**2,
    }
    for name, samples in motions.items():
        record = ts.Record(samples, dt).scaled(-2)
        stepped = ts.spectrum(record, periods, 0.1).ve
        assert EnergySpectrum(periods, 0.1).ve([record])[0] == pytest.approx(stepped, rel=1e-3), (
            name
        )


def test_many_records_on_threads_give_what_each_gives_alone(rng):
    records = [ts.Record(rng.normal(size=9000), dt) for dt in [0.01, 0.02] * 15]
    records.append(records[3].scaled(2))
    reports = []
    together = band_ratios(records, threads=2, progress=lambda *done: reports.append(done))
    assert together[:30].tolist() == [band_ratios([record])[0] for record in records[:30]]
    assert together[30] == together[3]
    assert len(reports) > 1
    assert reports[-1] == (30, 30)


def test_a_record_that_ends_before_the_peak_names_pad(cli):
    cut = "spectrum", "sample:el-centro", "--trim", "0,4.4", "--periods", "0.2,3", "--json"
    short, padded = cli(*cut), cli(*cut, "--pad", "3")
    assert short.err.count("warning") == 1
    assert "at 3 s" in short.err
    assert "--pad 3" in short.err
    assert "warning" not in padded.err
    assert padded.json["records"][0]["sd"][1] > 1.5 * short.json["records"][0]["sd"][1]


@pytest.mark.parametrize("damping", [0, 0.05, 0.3])
@pytest.mark.parametrize("end", [230, 300, 440, 520, 1200])
def test_the_warning_comes_just_when_padding_would_raise_sd(el_centro, damping, end):
    samples = np.append(el_centro.acceleration[:end], 0)
    periods = np.geomspace(0.3, 8, 12)
    padded = ts.spectrum(ts.Record(np.pad(samples, (0, 900)), 0.01), periods, damping).sd
    cut = ts.Record(samples, 0.01)  # which may warn that its velocity does not come back
    for period, true_sd in zip(periods, padded, strict=True):
        with warnings.catch_warnings(record=True, action="always") as caught:
            sd = ts.spectrum(cut, period, damping).sd
        assert bool(caught) == (true_sd > 1.05 * sd)


def test_whole_records_get_no_warning(cli):
    samples = ["sample:el-centro", "sample:pacoima", "sample:corralitos", "sample:sylmar"]
    assert "warning" not in cli("spectrum", *samples, "--damping", "0,0.05", "--json").err


def test_a_damping_of_five_is_questioned(strong_part):
    with pytest.warns(ts.InputWarning, match="5 % is written 0.05"):
        ts.spectrum(strong_part, 1.0, 5)
