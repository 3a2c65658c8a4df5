"""The free fit gives back known springs, follows smooth dampers, and says when it cannot."""

import warnings

import numpy as np
import pytest

import tsuriai as ts
from support import RULE_NAMES, needs_opensees, python
from tsuriai.rules import force_at, hold_between, hold_until, rule, set_line
from tsuriai.structure.rules import RULES
from tsuriai.structure.spring import parameters

DAMPER = ts.Spring(rule="bilinear", yield_force=500, yield_drift=0.003, post_yield=0.02)
CRACK = {"crack_force": 150, "crack_drift": 0.0004}
KEYS = {
    "trilinear": CRACK,
    "origin": CRACK,
    "clough": {"unloading_exponent": 0.25},
    "takeda": CRACK,
    "takeda-slip": {"slip_exponent": 1.5},
    "hardening": {"isotropic_share": 0.4, "strength_limit": 1.3},
    "flag": {"flag_height": 0.6},
    "deteriorating": {"cap_ductility": 4, "post_cap": -0.05, "energy_capacity": 600},
}
# In mm. Some reversals stay on one side of zero, and some make inner loops.
GROWING = [2, -2, 5, -5, 5, -5, 10, -10, 6, -4, 15, 9, 18, -15, 7, -3, 24, -24, 24, -24]


def path(turns=GROWING, samples=40):
    turns = np.array([0, *turns, 0]) / 1000
    return np.interp(np.arange((len(turns) - 1) * samples + 1) / samples, range(len(turns)), turns)


def fitted(drift, force, **options):
    """Return the fit, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ts.InputWarning)
        fit = ts.fit_cyclic((drift, force), **options)
    return fit, " ".join(str(warning.message) for warning in caught)


def error(found, true):
    return np.linalg.norm(found - true) / np.linalg.norm(true)


@pytest.mark.parametrize("name", [name for name in RULE_NAMES if name != "elastic"])
def test_every_rule_s_own_loops_give_its_spring_back(name):
    specimen, drift = DAMPER.replace(rule=name, **KEYS.get(name, {})), path()
    fit, said = fitted(drift, ts.loop(specimen, drift).force)
    found, stated = (
        each.model_dump(exclude_defaults=True) | parameters(each) for each in (fit.best, specimen)
    )
    assert found.pop("rule") == stated.pop("rule")
    assert found == pytest.approx(stated, rel=0.01)
    assert (fit.force_error < 1e-3, fit.misfit < 1e-3, said) == (True, True, "")
    assert sorted(each.rule for each in fit.rules) == sorted(RULES)


@pytest.mark.parametrize("turns", [GROWING, [15, -15, 15], [12, -12] * 40])
def test_a_damper_needs_no_height_and_the_simplest_rule_is_named(cli, rng, turns):
    drift = path(turns)
    force = ts.loop(DAMPER.replace(post_yield=0), drift).force + rng.normal(0, 5, len(drift))
    columns = np.transpose([1000 * drift + rng.normal(0, 0.03, len(drift)), force])
    np.savetxt("t.csv", columns, delimiter=",", header="drift [mm],force [kN]", comments="")
    outcome = cli("fit", "cyclic", "t.csv", "--out", "s.toml", "--report", "r.html", "--json")
    found, expected = outcome.json, {"yield_force": 500, "yield_drift": 0.003}
    assert {key: found["best"][key] for key in expected} == pytest.approx(expected, rel=0.03)
    assert (found["best"]["rule"], found["best"]["post_yield"]) == ("bilinear", 0)
    assert (found["height"], found["bilinear"], "warning" in outcome.err) == (None, None, False)
    assert cli("loop", "s.toml", "t.csv").code == 0


def test_the_skeleton_at_1_in_150_is_kept_only_where_the_test_reaches_it():
    drift = path()
    force = ts.loop(DAMPER, drift).force
    low, tall, short_of_it = (ts.fit_cyclic((drift, force), height=h) for h in (0.6, 3, 4))
    assert low.best == tall.best == short_of_it.best == DAMPER
    assert low.bilinear.initial_stiffness == pytest.approx((500 + 10 / 3) / 0.004, rel=0.02)
    assert tall.bilinear is short_of_it.bilinear is None  # no such line has the envelope's area


def test_angles_need_the_height(cli):
    columns = np.transpose([path() / 3, ts.loop(DAMPER, path()).force])
    np.savetxt("t.csv", columns, delimiter=",", header="drift [rad],force [kN]", comments="")
    outcome = cli("fit", "cyclic", "t.csv")
    assert (outcome.code, "needs the height" in outcome.err) == (2, True)


def test_a_pause_does_not_count_for_its_rows():
    drift = path()
    force = ts.loop(DAMPER, drift).force
    relaxing = np.linspace(force[-1], 0, 5000)
    fit, _ = fitted(np.append(drift, np.zeros(5000)), np.append(force, relaxing))
    assert fit.best.yield_force == pytest.approx(500, rel=0.01)


@needs_opensees
@pytest.mark.parametrize("turns", [GROWING, [20, -20] * 10])
def test_a_smooth_brace_of_opensees_with_noise_and_a_wandering_zero(rng, tmp_path, turns):
    drift = path(turns, samples=150)
    np.save(tmp_path / "drift.npy", drift)
    python(
        "import numpy as np, openseespy.opensees as ops\n"
        "ops.uniaxialMaterial('Steel02', 1, 500., 25e4, .015, 18., .925, .15, .03, 1., .02, 1.)\n"
        "ops.testUniaxialMaterial(1)\n"
        "np.save('force', [ops.setStrain(x) or ops.getStress() for x in np.load('drift.npy')])",
        cwd=tmp_path,
    )
    rows = np.sort(rng.choice(len(drift), len(drift) // 2))
    drift, force = drift[rows], np.load(tmp_path / "force.npy")[rows]
    noisy = force + rng.normal(0, 8, len(rows)) + np.linspace(0, 25, len(rows))
    fit, said = fitted(drift + rng.normal(0, 5e-5, len(rows)), noisy)
    response = ts.loop(fit.best, drift)
    assert error(response.force, force) < 0.12
    assert response.work == pytest.approx(np.trapezoid(force, drift), rel=0.03)
    assert fit.force_error == pytest.approx(error(fit.best_force, noisy), rel=0.02)
    assert said == ""


def test_a_fracture_makes_a_poor_fit():
    drift = path([20, -20] * 6)
    force = ts.loop(DAMPER, drift).force
    force[250:330] = 0
    assert "the fit is poor" in fitted(drift, force)[1]


def test_a_test_that_stays_elastic_shows_no_strength():
    fit, said = fitted(path(), 2e4 * path())
    assert fit.best == ts.Spring(rule="elastic", stiffness=2e4)
    assert ("above any measured force" in said, "poor" in said) == (True, False)


def test_a_strength_that_no_sample_reaches():
    drift = path([1, -1, 20, -20, 20, -20], samples=4)
    specimen = DAMPER.replace(rule="clough", post_yield=-0.1)
    fit, said = fitted(drift, ts.loop(specimen, drift).force)
    assert fit.best.yield_force == pytest.approx(500, rel=0.03)
    assert "is above any measured force" in said


@pytest.mark.parametrize(("times", "warns"), [(1.15, False), (1.3, True)])
def test_two_sides_that_differ(times, warns):
    force = ts.loop(DAMPER, path()).force
    said = fitted(path(), np.where(force < 0, times * force, force))[1]
    assert ("two sides differ" in said) == warns


def test_a_drift_that_starts_off_zero():
    assert "at a drift of 4 mm" in fitted(path() + 0.004, ts.loop(DAMPER, path()).force)[1]


def test_few_rows_are_no_poor_fit():
    drift, specimen = path(samples=3), DAMPER.replace(rule="slip")
    fit, said = fitted(drift, ts.loop(specimen, drift).force)
    assert (fit.best_work, said) == (pytest.approx(fit.work, rel=1e-3), "")


def test_unequal_drifts_are_no_unequal_sides():
    drift = path([30, -4] * 3)
    assert fitted(drift, ts.loop(DAMPER.replace(post_yield=0.1), drift).force)[1] == ""


@pytest.fixture
def own_rules():
    before = dict(RULES)
    yield
    RULES.clear()
    RULES.update(before)


def test_a_rule_of_one_s_own_is_fitted_too_and_a_broken_one_is_named(own_rules):
    @rule("softened", parameters={"unloading_ratio": 1.0})
    def softened(spring, drift, direction):
        if spring.direction == 0:
            set_line(spring, drift, force_at(spring, drift), spring.post_slope)
            hold_until(spring, direction * np.inf, direction)
            return
        slope = spring.unloading_ratio * spring.stiffness
        set_line(spring, drift, force_at(spring, drift), slope)
        gap = 2 * (spring.yield_force - spring.post_slope * spring.yield_drift)
        hold_between(spring, drift, drift + direction * gap / (slope - spring.post_slope))

    @rule("stuck")
    def stuck(spring, drift, direction):
        hold_between(spring, drift, drift)

    specimen = DAMPER.replace(rule="softened", unloading_ratio=0.4)
    fit, said = fitted(path(), ts.loop(specimen, path()).force)
    assert (fit.best.rule, fit.best.unloading_ratio) == ("softened", pytest.approx(0.4, rel=0.01))
    assert "stuck rule is left out" in said
    assert fitted(path(), ts.loop(DAMPER, path()).force)[0].best == DAMPER


def test_a_test_that_turns_exactly_at_the_yield_drift():
    specimen = DAMPER.replace(rule="takeda-slip", yield_drift=0.00371229103, **CRACK)
    drift = path([3.71229103 * mu * way for mu in (1, 2, 3, 4) for way in (1, -1)], 50)
    force = ts.loop(specimen, drift).force
    assert error(ts.loop(fitted(drift, force)[0].best, drift).force, force) < 0.001


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("name", ["bilinear", "flag"])
def test_a_test_that_stays_on_one_side(cli, name, way):
    specimen = DAMPER.replace(rule=name, **KEYS.get(name, {}))
    drift = way * path([8, 0, 8, 0, 16, 2, 24])
    table = np.c_[drift, ts.loop(specimen, drift).force]
    np.savetxt("test.csv", table, delimiter=",", header="drift [m],force [kN]", comments="")
    outcome = cli("fit", "cyclic", "test.csv", "--height", 3, "--json", "--report", "fit.html")
    best = outcome.json["best"]
    assert (best["rule"], outcome.err) == (name, "")
    assert (best["yield_force"], best["yield_drift"]) == pytest.approx((500, 0.003), rel=1e-3)
    assert outcome.json["amplitude"] == pytest.approx([0.004, 0.004, 0.008, 0.012])
