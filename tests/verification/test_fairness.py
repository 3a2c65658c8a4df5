"""The level, the dampers' cycles, the usages, and the verdict that rests on them."""

import numpy as np
import pytest
from scipy import stats

import tsuriai as ts
from support import one_storey, spring
from tsuriai.base.search import least
from tsuriai.verification import coverage


@pytest.fixture(scope="module")
def bare():
    return ts.read_model("example:steel9-bare")


@pytest.fixture(scope="module")
def matched(bare):
    return ts.verify(bare, match=True)


def damped_storey(velocity=0.6, **limits):
    frame = spring("bilinear", 100, 0.02, limit_drift=0.06, **limits)
    damper = spring("bilinear", 40, 0.004, limit_eta=100)
    settings = {"velocity": velocity, "procedure": "cyclic", "concentration": 4}
    return one_storey(frame, damper=damper, energy_method=settings)


def test_one_damped_storey_worked_by_hand(el_centro):
    run = ts.verify(damped_storey(), [el_centro])[0]
    frame, damper, drift = (
        run.frame_plastic_energy[0],
        run.damper_plastic_energy[0],
        run.peak_drift[0],
    )
    cycles = (damper - frame * 40 / 100) / (2 * 40 * (0.02 - 0.004))

    def predicted(energy, damper_cycles):
        held = 0.5 * 100 * 0.02 + 0.5 * 40 * 0.004 + 2 * damper_cycles * 40 * (0.02 - 0.004)
        assert energy > held
        return 0.02 + (energy - held) * 100 / 140 / (4 * 100)

    first = predicted(0.5 * 50 * 0.6**2, 5)
    second, second_prime = predicted(run.energy.damage, 5), predicted(run.energy.damage, cycles)
    third = 0.02 + frame / (4 * 100)
    assert run.damper_cycles == pytest.approx(cycles)
    assert abs(cycles - 5) > 1
    assert run.factors.input[0] == pytest.approx(second / first)
    assert run.factors.distribution[0] == pytest.approx(third / second_prime)
    assert run.factors.cycles[0] == pytest.approx(second_prime / second * drift / third)
    assert run.frame_usage[0] == pytest.approx(frame / (4 * 100 * (0.06 - 0.02)))
    assert run.damper_usage[0] == pytest.approx(damper / (2 * 40 * 0.004) / 100)
    assert run.predicted_frame_usage[0] == pytest.approx((first - 0.02) / (0.06 - 0.02))


def test_without_a_yielding_damper_there_are_no_damper_cycles(el_centro, matched):
    weak = ts.verify(damped_storey(), [el_centro.scaled(0.02)])[0]
    assert np.isnan([weak.damper_cycles, matched[0].damper_cycles]).all()
    assert weak.factors.cycles.tolist() == [1]


def test_long_waves_blame_the_cycles_not_the_distribution(cli):
    """On the damped steel frame at 5 %, N is about 15 and the factors 2.6 × 1.1 × 0.5."""
    found = cli("verify", "example:steel9", "wave:1-3", "--damping", "0.05", "--json").json
    factors = found["summary"]["storeys"][0]["factors"]
    assert np.mean([run["damper_cycles"] for run in found["runs"]]) == pytest.approx(15, rel=0.15)
    assert list(factors.values()) == pytest.approx([2.6, 1.1, 0.5], rel=0.2)


def test_a_run_that_spends_the_frame_s_energy_is_not_within_limits(el_centro):
    thrice = ts.Record(np.tile(el_centro.acceleration, 3), el_centro.dt)
    frame = spring("bilinear", 100, 0.02, post_yield=0.3, limit_drift=0.09)
    run = ts.verify(one_storey(frame, energy_method={"velocity": 1}), [thrice])[0]
    assert run.peak_drift[0] < 0.09
    assert run.frame_plastic_energy[0] > 4 * 100 * (0.09 - 0.02)
    assert not run.within_limits


def test_matched_records_have_level_1(matched):
    assert matched.column("level") == pytest.approx(np.ones(6))
    assert "level is 1.00: as strong as the design earthquake" in matched.summary.sentence
    assert "--match" not in matched.summary.sentence


@pytest.mark.parametrize(("scale", "words"), [(1, "weaker"), (4, "stronger")])
def test_the_verdict_says_what_a_level_far_from_1_means(steel9, el_centro, scale, words):
    summary = ts.verify(steel9, [el_centro.scaled(scale)]).summary
    assert summary.level == pytest.approx(0.460 * scale, rel=0.002)
    assert f"they are {words} than the design earthquake" in summary.sentence
    assert "match=" in summary.sentence


def test_light_damping_is_named_when_the_energy_is_far_above_the_code_s(cli):
    command = "verify", "example:steel9-bare", "wave:1", "--match", "--json"
    light, usual = cli(*command).json, cli(*command, "--damping", "0.05").json
    assert "assumes about 5 % damping, and the model has 2 %" in light["summary"]["sentence"]
    assert "5 % damping" not in usual["summary"]["sentence"]
    assert usual["runs"][0]["energy"]["damage"] < 0.7 * light["runs"][0]["energy"]["damage"]


def test_the_verdict_leads_with_whether_the_design_holds(el_centro):
    records = [el_centro.scaled(scale) for scale in (0.2, 0.3, 0.4, 3)]
    summary = ts.verify(damped_storey(), records).summary
    assert summary.sentence.startswith(
        "The design passes the energy method, but exceeds its storey limits in 1 of 4 runs."
    )
    assert summary.within_share == 0.75
    assert summary.within_interval == pytest.approx((0.2486, 0.9873), abs=5e-5)
    assert "too few records" in summary.sentence
    weak = [el_centro.scaled(scale) for scale in np.linspace(0.1, 0.2, 18)]
    failing = ts.verify(damped_storey(velocity=2), weak).summary.sentence
    assert failing.startswith("The design FAILS the energy method, although it keeps within its")
    assert "too few" not in failing


@pytest.mark.parametrize(
    ("hits", "count"), [(0, 1), (1, 1), (6, 6), (17, 20), (1, 44), (840, 1000)]
)
def test_clopper_pearson(hits, count):
    exact = stats.binomtest(hits, count).proportion_ci(0.90, method="exact")
    assert coverage.clopper_pearson(hits, count) == pytest.approx(tuple(exact), abs=1e-9)


def test_percentiles_interpolate_until_a_collapse_enters():
    assert coverage.percentile_with_collapses(np.array([3.0, 1, 2]), 0.84) == pytest.approx(2.68)
    assert coverage.percentile_with_collapses(np.array([1, np.inf, 2]), 0.5) == 2
    assert coverage.percentile_with_collapses(np.array([1, np.inf, 2]), 0.84) == np.inf


def test_a_target_inside_the_jump_is_covered_at_the_jump():
    def jumping(factors):
        return np.where(factors > 1.5, factors + 1, factors)

    assert least(lambda factors: jumping(factors) >= 2, np.arange(4.0)) == pytest.approx(1.5)
    assert np.isnan(least(lambda factors: factors > 5, np.arange(4.0)))


def test_collapses_can_put_the_covering_factor_out_of_reach(el_centro):
    building = one_storey(spring("takeda", 200, post_yield=-0.1), energy_method={"velocity": 1})
    summary = ts.verify(building, [el_centro.scaled(0.3), el_centro.scaled(4)]).summary
    assert np.isnan(summary.covering_factor)
    assert summary.within_share == 0.5
    assert "No factor on Vs covers" in summary.sentence


def test_a_cycle_factor_moves_the_limit_that_the_runs_are_held_to(el_centro):
    plain = ts.verify(damped_storey(), [el_centro.scaled(0.8)])
    long = ts.verify(damped_storey(), plain.records, cycle_factor=8)
    capacity = 4 * 8 * 100 * (0.06 * 8 ** (-1 / 3) - 0.02)
    assert 0.03 < plain[0].peak_drift[0] < 0.06
    assert long[0].frame_usage[0] == pytest.approx(plain[0].frame_plastic_energy[0] / capacity)
    assert not long[0].within_limits
    assert "limit drifts are estimates" in long.summary.sentence
