import numpy as np
import pytest
from scipy import signal

import tsuriai as ts
from support import G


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
