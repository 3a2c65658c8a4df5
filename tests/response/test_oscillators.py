import numpy as np
import pytest

import tsuriai as ts
from support import CRACK, RULE_NAMES, G, one_storey, same, spring


def _crack(rule):
    return {} if CRACK[rule] == "never" else {"crack_ratio": 1 / 3, "yield_stiffness_ratio": 0.3}


@pytest.mark.parametrize("post_yield", [0.03, -0.08])
@pytest.mark.parametrize("model", ["initial", "tangent"])
@pytest.mark.parametrize("rule", RULE_NAMES)
def test_an_oscillator_is_a_building_of_one_storey(strong_part, rule, model, post_yield):
    # Over a whole record, an undamped slip is chaotic and magnifies the two kernels' rounding.
    post_yield *= rule != "elastic"
    frame = spring(rule, 0.25 * G, 0.02, cracked=True, post_yield=post_yield)
    building = one_storey(frame, mass=1, damping={"ratio": 0.05, "model": model})
    run = ts.run(building, strong_part, step=0.005)
    period = 2 * np.pi / np.sqrt(frame.initial_stiffness)
    settings = {"post_yield": post_yield, "damping_model": model, "step": 0.005, **_crack(rule)}
    found = ts.oscillators(strong_part, rule=rule, period=period, strength=0.25, **settings)
    assert found.collapsed == run.collapsed
    assert found.energy.balance_error < 1e-9
    for key in ("peak_drift", "peak_shear", "peak_acceleration", "residual_drift", "cycles"):
        assert getattr(found, key) == pytest.approx(
            getattr(run, key)[0], rel=1e-7, abs=1e-10, nan_ok=True
        )
    for key in ("input", "damping", "plastic", "damage"):
        assert getattr(found.energy, key) == pytest.approx(getattr(run.energy, key), rel=1e-7)


def test_arguments_broadcast_and_lanes_do_not_matter(strong_part):
    periods, strengths = np.linspace(0.1, 2, 13)[:, None], [0.05, 0.2, 0.5]
    settings = {"rule": "takeda", "post_yield": -0.05}
    grid = ts.oscillators(strong_part, period=periods, strength=strengths, threads=1, **settings)
    assert grid.peak_drift.shape == (13, 3)
    assert 0 < grid.collapsed.sum() < 39
    assert same(
        grid, ts.oscillators(strong_part, period=periods, strength=strengths, threads=3, **settings)
    )
    for row, column in np.ndindex(13, 3):
        alone = ts.oscillators(
            strong_part, period=periods[row, 0], strength=strengths[column], **settings
        )
        assert alone.energy.input == grid.energy.input[row, column]


def test_an_elastic_oscillator_has_the_spectrum_s_peaks(el_centro):
    periods = [0.2, 1.0, 3.0]
    found = ts.oscillators(el_centro, rule="elastic", period=periods, step=0.0005)
    expected = ts.spectrum(el_centro, periods)
    assert found.peak_drift == pytest.approx(expected.sd, rel=1e-3)
    assert found.ve == pytest.approx(expected.ve, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"period": [1, -1], "strength": 0.2}, "period must be above 0, not -1"),
        ({"period": 1, "strength": np.nan}, "strength must be a finite"),
        ({"period": 1}, "needs a strength"),
        ({"period": [1, 2], "strength": [1, 2, 3]}, "do not broadcast"),
        ({"period": 1, "strength": 1, "rule": "takada"}, "Did you mean 'takeda'"),
        ({"period": 1, "strength": 1, "rule": "trilinear"}, "needs both"),
        ({"period": 1, "strength": 1, "crack_ratio": 0.3}, "no crack point"),
        ({"period": 1, "strength": 1, "damping": 5}, "damping must be below 1"),
    ],
)
def test_bad_arguments_are_refused(strong_part, arguments, message):
    with pytest.raises(ts.InputError, match=message):
        ts.oscillators(strong_part, **arguments)


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_constant_ductility_is_the_greatest_strength_of_a_fine_scan(strong_part, rule):
    periods, settings = np.linspace(0.15, 2.5, 12), {"rule": rule, "step": 0.005, **_crack(rule)}
    found = ts.inelastic_spectrum(strong_part, periods, ductility=3, **settings)
    strengths = np.geomspace(3, 0.003, 3500)
    scan = ts.oscillators(strong_part, period=periods[:, None], strength=strengths, **settings)
    assert found.strength == pytest.approx(
        strengths[(scan.ductility >= 3).argmax(axis=1)], rel=0.01
    )
    assert (found.ductility >= 3).all()


def test_a_ductility_past_collapse_is_reached_by_no_strength(strong_part):
    with pytest.warns(ts.InputWarning, match="no strength reaches"):
        found = ts.inelastic_spectrum(strong_part, [0.5], ductility=8, post_yield=-0.25)
    assert np.isnan(found.strength).all()


def test_a_constant_strength_spectrum_is_those_oscillators(strong_part):
    found = ts.inelastic_spectrum(strong_part, [0.4, 1], strength=0.2, rule="clough")
    expected = ts.oscillators(strong_part, period=[0.4, 1], strength=0.2, rule="clough")
    assert found.ductility.tolist() == expected.ductility.tolist()
