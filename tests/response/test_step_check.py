import warnings

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, same, spring
from tsuriai.response import integration, step_check


@pytest.fixture(scope="module")
def lightly_damped():
    """Mass damping leaves the higher modes nearly free, and the first default step misses them."""
    return ts.read_model("example:steel9-bare").replace(damping={"model": "mass", "ratio": 0.02})


@pytest.fixture(scope="module")
def pacoima():
    return ts.read_records("sample:pacoima", pgv=0.5)


def test_a_default_step_is_refined_until_it_passes(lightly_damped, pacoima):
    runs = ts.run_many(lightly_damped, pacoima, histories=True)
    converged = ts.run_many(lightly_damped, pacoima, step=0.0001)
    first_default = ts.run_many(lightly_damped, pacoima, step=0.01)
    exact = converged.column("peak_drift")
    assert np.abs(first_default.column("peak_drift") / exact - 1).max() > 0.15
    assert runs.column("peak_drift") == pytest.approx(exact, rel=0.03)
    for run, record in zip(runs, pacoima, strict=True):
        at_its_step = ts.run(lightly_damped, record, step=run.step)
        halved = ts.run(lightly_damped, record, step=run.step / 2)
        assert run.peak_drift.tolist() == at_its_step.peak_drift.tolist()
        assert run.step_error == np.abs(halved.peak_drift / run.peak_drift - 1).max() <= 0.02
        assert halved.peak_acceleration == pytest.approx(run.peak_acceleration, rel=0.05)
        assert np.abs(run.history.drift).max(axis=0) == pytest.approx(run.peak_drift)


def test_a_run_that_passes_keeps_the_first_step(el_centro):
    building = one_storey(spring("bilinear", 100, 0.05))  # T = 0.993 s, so 0.01 s is just too long
    assert ts.run(building, el_centro).step == 0.005


def test_refining_does_not_depend_on_the_batch(lightly_damped, pacoima, strong_part):
    batch = ts.run_many(lightly_damped, [strong_part, *pacoima])
    assert same(batch[2], ts.run(lightly_damped, pacoima[1]))


def test_a_given_step_is_kept_and_costs_one_run(lightly_damped, pacoima, monkeypatch):
    calls = []

    def counted(*arguments, **options):
        calls.append(arguments)
        return integration.integrate(*arguments, **options)

    monkeypatch.setattr(step_check, "integrate", counted)
    run = ts.run(lightly_damped, pacoima[0], step=0.01)
    assert (len(calls), run.step, np.isnan(run.step_error)) == (1, 0.01, True)


def test_verify_warns_of_a_given_step_and_keeps_it(lightly_damped, pacoima):
    with pytest.warns(ts.InputWarning, match="halving the step changes a peak drift by"):
        result = ts.verify(lightly_damped, pacoima, step=0.01)
    assert result.column("step").tolist() == [0.01, 0.01]


def test_after_four_halvings_it_warns(strong_part, monkeypatch):
    monkeypatch.setattr(step_check, "DRIFT_TOLERANCE", 0)
    with pytest.warns(ts.InputWarning, match="strong part: even after 4 halvings"):
        run = ts.run(one_storey(spring("bilinear", 100, 0.05)), strong_part)
    assert run.step == 0.005 / 16


@pytest.mark.parametrize(
    ("drift", "acceleration", "collapsed", "fails"),
    [
        (1.019, 0.951, (False, False), False),
        (1.021, 1, (False, False), True),
        (0.979, 1, (False, False), True),
        (1, 1.051, (False, False), True),
        (1, 1, (False, True), True),
        (1, 1, (True, False), True),
        (2, 2, (True, True), False),
    ],
)
def test_what_fails_the_check(drift, acceleration, collapsed, fails):
    coarse = step_check.Peaks(np.ones((1, 2)), np.ones((1, 2)), np.array(collapsed[:1]))
    fine = step_check.Peaks(
        np.array([[1.0, drift]]), np.array([[acceleration, 1.0]]), np.array(collapsed[1:])
    )
    assert step_check.step_change(coarse, fine).too_large.tolist() == [fails]


def test_oscillators_check_a_sample(el_centro):
    with pytest.warns(ts.InputWarning, match="most demanding runs, halving the step"):
        ts.oscillators(el_centro, period=np.linspace(0.04, 1, 40), strength=0.6, step=0.01)


def test_a_record_that_ends_near_the_peak_is_warned_of(el_centro):
    cut = ts.Record(el_centro.acceleration[:441], el_centro.dt, "cut")
    slow = one_storey(ts.Spring(rule="elastic", stiffness=50 * (2 * np.pi / 3) ** 2))
    with pytest.warns(ts.InputWarning, match="cut: the record ends while .* pad="):
        ts.run(slow, cut)
    with pytest.warns(ts.InputWarning, match="an oscillator of 3 s is still near its peak"):
        ts.oscillators(cut, rule="elastic", period=3)


@pytest.mark.parametrize("name", ["steel9", "steel9-bare", "rc5", "oscillator"])
def test_whole_records_give_no_warning(name):
    with warnings.catch_warnings(action="error"):
        assert len(ts.verify(ts.read_model(f"example:{name}"))) == 6


@pytest.mark.parametrize("given", [{"ductility": 4}, {"strength": 0.6}])
def test_inelastic_spectra_check_a_sample(el_centro, given):
    with pytest.warns(ts.InputWarning, match="most demanding runs, halving the step"):
        ts.inelastic_spectrum(el_centro, np.geomspace(0.05, 3, 20), step=0.01, **given)
    with warnings.catch_warnings(action="error"):
        ts.inelastic_spectrum(el_centro, np.geomspace(0.05, 3, 20), **given)


def test_an_inelastic_spectrum_warns_of_an_early_end(el_centro):
    cut = ts.Record(el_centro.acceleration[:441], el_centro.dt)
    with pytest.warns(ts.InputWarning, match="an oscillator of 3 s is still near its peak"):
        ts.inelastic_spectrum(cut, [3], strength=1)


@pytest.mark.parametrize("rule", ["bilinear", "takeda"])
@pytest.mark.parametrize("samples", [220, 300, 441])
def test_every_peak_that_a_cut_hides_is_warned_of(el_centro, rule, samples):
    cut = el_centro.acceleration[:samples]
    records = ts.Record(cut, 0.01), ts.Record(np.pad(cut, (0, 1500)), 0.01)
    settings = {"rule": rule, "strength": 0.04}
    periods = np.geomspace(0.5, 5, 40)
    short, whole = (ts.oscillators(r, period=periods, **settings).peak_drift for r in records)
    hidden = periods[whole > 1.02 * short]
    assert len(hidden)
    for period in hidden:
        with pytest.warns(ts.InputWarning, match="still near its peak"):
            ts.oscillators(records[0], period=period, **settings)
