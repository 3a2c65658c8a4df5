import numpy as np
import pytest

import tsuriai as ts
from tsuriai.motion.options import RecordOptions, processed
from tsuriai.motion.reading import Reader

TIME = np.arange(4001) * 0.01
TONE = np.cos(2 * np.pi * TIME)


def _after(values, **options):
    return processed(ts.Record(values, 0.01), RecordOptions(**options)).acceleration


def test_nothing_is_done_unasked():
    assert _after(TONE + 0.1).tolist() == (TONE + 0.1).tolist()


def test_trimming_and_padding():
    assert _after(TONE, trim="1,2", pad=0.5).tolist() == [*TONE[100:201], *[0] * 50]


def test_baseline_correction_removes_a_line():
    corrected = _after(TONE + 0.1 + 0.003 * TIME, baseline=True)
    assert corrected == pytest.approx(_after(TONE, baseline=True), abs=1e-9)
    assert corrected == pytest.approx(TONE, abs=1e-3)


def test_a_band_pass_keeps_its_band_with_no_shift():
    noisy = TONE + np.cos(2 * np.pi * 30 * TIME)
    filtered = _after(noisy, band=(0.2, 5))[1500:-1500]  # less three periods of 0.2 Hz at each end
    assert filtered[1500:2500] == pytest.approx(TONE[1500:2500], abs=1e-3)
    with pytest.raises(ts.InputError, match="below 50 Hz"):
        _after(noisy, band=(0.2, 50))


def test_a_band_pass_ignores_an_offset_and_ends_at_rest(el_centro):
    cut = el_centro.acceleration[:1000]
    filtered = _after(cut, band=(0.1, 20))
    assert _after(cut + 0.1, band=(0.1, 20)) == pytest.approx(filtered, abs=1e-9)
    velocity = np.cumsum(filtered)
    for motion in (velocity, np.cumsum(velocity)):
        assert abs(motion[-1]) < 0.01 * np.abs(motion).max()


def test_scaling_to_a_velocity():
    by_number, by_kine = (
        ts.read_record("sample:corralitos", component=1, pgv=v) for v in (0.5, "50 kine")
    )
    assert by_number.scale == by_kine.scale
    assert ts.measures(by_kine).pgv == pytest.approx(0.5)
    integral = ts.read_record("sample:corralitos", component=1, pgv=0.5, pgv_method="integral")
    assert ts.measures(integral).pgv_integral == pytest.approx(0.5)


def test_a_huge_acceleration_is_warned_of():
    with pytest.warns(ts.InputWarning, match="above 5 g"):
        ts.read_records("sample:pacoima", scale=100)


def test_a_record_keeps_its_own_samples():
    values = TONE.copy()
    record = ts.Record(values, 0.01)
    values[:] = 0
    assert record.pga == 1
    assert record.scaled(2).scaled(-3).acceleration[0] == -6


@pytest.mark.parametrize(
    ("values", "dt"), [([], 0.01), ([1], 0.01), ([1, np.nan], 0.01), ([1, 2], 0), ([[1, 2]], 0.01)]
)
def test_a_bad_record_is_refused(values, dt):
    with pytest.raises(ts.InputError):
        ts.Record(values, dt)


def test_clean_csv_reads_back_exactly(cli):
    assert cli("record", "sample:el-centro", "--pgv", "0.5", "--out", "clean.csv").code == 0
    pairs = zip(
        ts.read_records("clean.csv"), ts.read_records("sample:el-centro", pgv=0.5), strict=True
    )
    for written, original in pairs:
        assert (written.dt, written.component) == (original.dt, original.component)
        assert written.acceleration.tolist() == original.acceleration.tolist()


def test_a_record_built_in_python_is_warned_of_once(el_centro):
    with pytest.warns(ts.InputWarning, match="above 5 g") as said:
        in_gal = ts.Record(100 * el_centro.acceleration, el_centro.dt)
        processed(in_gal.scaled(2), RecordOptions(pad=1))
    assert len(said) == 1
    with pytest.warns(ts.InputWarning, match="drifts away, to 4 m/s"):
        ts.Record(TONE + 0.1, 0.01)
    with pytest.warns(ts.InputWarning, match="10 s apart"):
        ts.Record(el_centro.acceleration, 10)


def test_masked_samples_are_refused():
    with pytest.raises(ts.InputError, match="masked"):
        ts.Record(np.ma.masked_greater(TONE, 0.9), 0.01)


def test_matching_needs_a_model_and_no_other_scaling():
    with pytest.raises(ts.InputError, match="only one of pgv and match"):
        RecordOptions(match=True, pgv=0.5)
    with pytest.raises(ts.InputError, match="model's level"):
        Reader().read("sample:sylmar", RecordOptions(match=True))
