import itertools
from functools import partial

import numpy as np
import pytest

import tsuriai as ts
from support import CRACK, RULE_NAMES, G, one_storey, same, spring
from tsuriai.output.documents import document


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


@pytest.fixture(scope="module")
def with_aftershocks(el_centro):
    """Long lulls, after which the shaking creeps back up to new corners and new peaks."""
    shock, lull = el_centro.acceleration[:1200], 0.05 * el_centro.acceleration[3000:4000]
    swell = np.sin(np.arange(1500) / 11) * np.linspace(0, 1.6, 1500)
    return ts.Record(np.concatenate([0.5 * shock, lull, swell, lull, -0.55 * shock]), 0.01)


@pytest.mark.parametrize("damping", [0.01, 0.05, 0.6])
@pytest.mark.parametrize("rule", ["elastic", "bilinear", "trilinear", "origin"])
def test_no_corner_or_peak_is_missed_after_a_lull(with_aftershocks, rule, damping):
    for drift, force in itertools.product([0.003, 0.02, 0.1], [0.4, 1.5, 6]):
        frame = spring(rule, force, drift, cracked=True, post_yield=0.05 * (rule != "elastic"))
        building = one_storey(frame, mass=1, damping={"ratio": damping})
        run = ts.run(building, with_aftershocks, step=0.002)
        found = ts.oscillators(
            with_aftershocks,
            rule=rule,
            period=2 * np.pi / np.sqrt(frame.initial_stiffness),
            strength=force / G,
            post_yield=frame.post_yield,
            damping=damping,
            step=0.002,
            **_crack(rule),
        )
        for key in ("peak_drift", "peak_shear", "peak_acceleration"):
            assert getattr(found, key) == pytest.approx(getattr(run, key)[0], rel=1e-9)
        for key in ("input", "damping", "damage"):
            assert getattr(found.energy, key) == pytest.approx(getattr(run.energy, key), rel=1e-9)


@pytest.mark.parametrize("step", [None, 0.005])
@pytest.mark.parametrize("model", ["initial", "tangent"])
@pytest.mark.parametrize("rule", ["bilinear", "takeda"])
def test_an_oscillator_is_the_same_whatever_runs_beside_it(
    with_aftershocks, rng, rule, model, step
):
    given = {
        "period": rng.uniform(0.1, 3, 19),
        "strength": rng.uniform(0.03, 0.5, 19),
        "post_yield": rng.uniform(-0.05, 0.1, 19),
    }
    run = partial(ts.oscillators, with_aftershocks, rule=rule, damping_model=model, step=step)
    batch = document(run(**given))
    for index in range(19):
        alone = document(run(**{key: values[index] for key, values in given.items()}))
        assert alone.pop("energy") == {key: item[index] for key, item in batch["energy"].items()}
        assert alone == {key: batch[key][index] for key in alone}


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("rule", RULE_NAMES)
def test_coming_to_rest_adds_nothing(strong_part, rule, sign):
    settings = {"period": np.linspace(0.05, 0.2, 16), "strength": 0.2, "damping": 0.9, "step": 0.01}
    brief, endless = (
        ts.oscillators(
            ts.Record(np.append(sign * strong_part.unscaled, np.zeros(count)), 0.01),
            rule=rule,
            **settings | _crack(rule),
        )
        for count in (5000, 60000)
    )
    assert endless.peak_drift == pytest.approx(brief.peak_drift, rel=1e-12)
    assert endless.energy.damping == pytest.approx(brief.energy.damping, rel=1e-9)
    assert endless.energy.balance_error.max() < 1e-9


def test_a_record_s_scale_counts_like_its_samples(strong_part):
    for factor in (2.5, -0.7):
        scaled, plain = strong_part.scaled(factor), ts.Record(factor * strong_part.unscaled, 0.01)
        settings = {"period": [0.3, 1], "strength": 0.1}
        assert same(ts.oscillators(scaled, **settings), ts.oscillators(plain, **settings))
        first, second = (ts.inelastic_spectrum(r, [0.5], ductility=3) for r in (scaled, plain))
        assert first.strength == second.strength > 0


@pytest.mark.parametrize("rule", ["bilinear", "takeda"])
def test_an_overflow_is_refused_not_returned(strong_part, rule):
    with pytest.raises(ts.InputError, match="overflows"):
        ts.oscillators(strong_part.scaled(1e300), rule=rule, period=0.5, strength=0.2)
    with pytest.raises(ts.InputError, match="overflows"):
        ts.inelastic_spectrum(strong_part.scaled(1e300), [0.5], rule=rule, ductility=2)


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


@pytest.mark.parametrize(
    ("source", "component", "period", "target", "settings"),
    [
        ("el-centro", "180", 0.14, 8, {}),
        ("el-centro", "180", 0.16, 6, {"post_yield": -0.03}),
        ("el-centro", "270", 0.28, 8, {"post_yield": -0.03}),
        ("pacoima-1971", "164", 0.29, 10, {"post_yield": -0.03}),
        ("pacoima-1971", "164", 0.19, 4, {"rule": "trilinear", "crack_ratio": 0.3}),
        ("pacoima-1971", "254", 0.27, 10, {"rule": "trilinear", "crack_ratio": 0.3}),
    ],
)
def test_a_hump_of_ductility_is_not_passed_over(source, component, period, target, settings):
    record = ts.read_record(f"sample:{source}", component=component)
    settings = {"step": 0.005, **_crack(settings.get("rule", "bilinear")), **settings}
    strengths = np.geomspace(1, 0.1, 2000)
    reaches = (
        ts.oscillators(record, period=period, strength=strengths, **settings).ductility >= target
    )
    assert not reaches[reaches.argmax() :].all()
    found = ts.inelastic_spectrum(record, [period], ductility=target, **settings)
    assert found.strength == pytest.approx(strengths[reaches.argmax()], rel=0.002)


def test_a_ductility_past_collapse_is_reached_by_no_strength(strong_part):
    with pytest.warns(ts.InputWarning, match="no strength reaches"):
        found = ts.inelastic_spectrum(strong_part, [0.5], ductility=8, post_yield=-0.25)
    assert np.isnan(found.strength).all()


@pytest.mark.parametrize("rule", ["bilinear", "takeda"])
def test_a_ductility_of_one_is_the_elastic_strength_and_no_shaking_has_none(strong_part, rule):
    settings = {"rule": rule, "ductility": 1, "step": 0.005}
    found = ts.inelastic_spectrum(strong_part, [0.3, 1], **settings)
    elastic = ts.oscillators(strong_part, rule="elastic", period=[0.3, 1], step=0.005)
    assert found.strength == pytest.approx(elastic.peak_shear / G, rel=5e-4)
    with pytest.warns(ts.InputWarning, match="no strength reaches"):
        still = ts.inelastic_spectrum(ts.Record(np.zeros(50), 0.01), [0.3, 1], **settings)
    assert np.isnan(still.strength).all()


def test_a_constant_strength_spectrum_is_those_oscillators(strong_part):
    found = ts.inelastic_spectrum(strong_part, [0.4, 1], strength=0.2, rule="clough")
    expected = ts.oscillators(strong_part, period=[0.4, 1], strength=0.2, rule="clough")
    assert found.ductility.tolist() == expected.ductility.tolist()


@pytest.mark.parametrize("target", [1.5, 3, 6])
@pytest.mark.parametrize(
    "settings",
    [
        {"rule": "clough", "damping": 0.02},
        {"rule": "takeda", "damping": 0.02, "damping_model": "tangent"},
        {"rule": "takeda", "crack_ratio": 0.3, "yield_stiffness_ratio": 0.3},
    ],
)
def test_a_jagged_rule_gives_the_strength_of_trying_every_one(strong_part, settings, target):
    periods, settings = np.geomspace(0.15, 2.5, 12), {"step": 0.01, **settings}
    linear = {key: item for key, item in settings.items() if "ratio" not in key}
    elastic = ts.oscillators(strong_part, **linear, period=periods, strength=1e3).peak_shear / G
    first = 1.001 * elastic / settings.get("crack_ratio", 1)
    strengths = first[:, None] * np.exp(-0.001 * np.arange(1, 6000))
    scan = ts.oscillators(strong_part, period=periods[:, None], strength=strengths, **settings)
    greatest = strengths[np.arange(12), (scan.ductility >= target).argmax(axis=1)]
    found = ts.inelastic_spectrum(strong_part, periods, ductility=target, **settings)
    assert found.strength == pytest.approx(greatest, rel=5.1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"period": 1}, "unknown argument 'period'. Did you mean 'periods'"),
        ({"post_yield": [0, 0.1]}, "post_yield must be a single value"),
        ({"strength": 0.2}, "give one of ductility and strength"),
    ],
)
def test_a_spectrum_s_bad_arguments_are_refused(strong_part, arguments, message):
    with pytest.raises(ts.InputError, match=message):
        ts.inelastic_spectrum(strong_part, ductility=2, **arguments)
