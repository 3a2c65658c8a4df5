"""The factors, the summary and the coverage, of made-up runs that can be worked by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.base.search import least
from tsuriai.closed_form.energy_method import balance_of
from tsuriai.verification import coverage
from tsuriai.verification.factors import (
    Factors,
    explain_energy_method,
    explain_isolation,
    measured_damper_cycles,
)
from tsuriai.verification.summary import covering_factor, summarise

approx = pytest.approx
NAN = np.nan
TRIALS = np.append(0, np.geomspace(1e-4, 1e3, 200))


def batch(**columns):
    return SimpleNamespace(**{name: np.array(rows) for name, rows in columns.items()})


def damped(velocity):
    """50 t on a frame of 100 kN at 100 mm and a damper of 50 kN at 2 mm: We = 5.05 + 9.8·N."""
    building = one_storey(
        spring("bilinear", 100, 0.1),
        damper=spring("bilinear", 50, 0.002),
        energy_method={"velocity": velocity},
    )
    return balance_of(building)


def drift_under(energy, cycles):
    plastic = energy - 5.05 - 9.8 * cycles
    if plastic > 0:
        return 0.1 + plastic * 2 / 3 / 400
    return max(np.roots([500, 100 * cycles, 0.05 - 0.2 * cycles - energy]))


def explained(velocity, *, damage, drift, frame, damper):
    runs = batch(
        peak_drift=[[drift]], frame_plastic_energy=[[frame]], damper_plastic_energy=[[damper]]
    )
    runs.energy = batch(damage=[damage])
    predicted = np.array([drift_under(25 * velocity**2, 5)])
    return explain_energy_method(damped(velocity), predicted, runs)


@pytest.mark.parametrize(
    ("velocity", "damage", "cycles", "jumps"),
    [
        (2, 150, 10, (False, False)),
        (2, 54.5, 5.1, (False, True)),
        (2, 54.5, 5, (False, False)),
        (2, 40, 2, (True, True)),
        (1, 60, 5, (True, False)),
        (1, 40, 6, (False, False)),
    ],
)
def test_the_three_factors_and_the_jumps(velocity, damage, cycles, jumps):
    found = explained(velocity, damage=damage, drift=0.3, frame=20, damper=10 + 9.8 * cycles)
    first, second = drift_under(25 * velocity**2, 5), drift_under(damage, 5)
    second_prime, third = drift_under(damage, cycles), 0.1 + 20 / 400
    assert found.damper_cycles == approx([cycles])
    assert {name: column.item() for name, column in found.factors.by_name().items()} == approx(
        {
            "input": second / first,
            "distribution": third / second_prime,
            "cycles": second_prime / second * 0.3 / third,
        }
    )
    assert (found.jump_in_input.item(), found.jump_in_cycles.item()) == jumps


def test_a_frame_that_stays_elastic_has_its_own_drift_for_its_share():
    found = explained(2, damage=20, drift=0.052, frame=0, damper=25)  # N = 25/(2·50·0.05)
    assert found.factors.distribution.item() == approx(0.052 / drift_under(20, 5))
    assert found.factors.cycles.item() == approx(1)


def test_the_damper_cycles_are_summed_over_the_storeys_and_never_negative():
    lower = damped(2).building.storeys[0]
    upper = ts.Storey(mass=10, height=3, frame=spring("bilinear", 1000, 0.01))
    balance = balance_of(damped(2).building.replace(storeys=[lower, upper]))
    runs = batch(
        peak_drift=[[0.2, 0.1], [0.012, 0.1], [0.2, 0.1], [0.001, 0.1]],
        frame_plastic_energy=[[20, 7], [0, 7], [20, 7], [0, 7]],
        damper_plastic_energy=[[39.4, NAN], [0.5, NAN], [9, NAN], [0, NAN]],
    )
    assert measured_damper_cycles(balance, runs) == approx([3, 0.5, 0, NAN], nan_ok=True)


def test_an_isolator_s_ratio_is_the_level_and_the_rest():
    runs = batch(peak_drift=[[0.6, 0.01], [0.1, 0.01]])
    found = explain_isolation(np.array([0.2, NAN]), runs, np.array([2, 0.25]))
    factors = np.array(list(found.factors.by_name().values()))
    assert factors[..., 0] == approx(np.array([[2, 0.25], [1, 1], [1.5, 2]]))
    assert np.isnan([*factors[..., 1].ravel(), *found.damper_cycles]).all()
    assert found.jump_in_input.tolist() == found.jump_in_cycles.tolist() == [False, False]


def two_storeys():
    frame = spring("bilinear", 1000, 0.01)
    storeys = [ts.Storey(mass=50, height=height, frame=frame) for height in (4, 2)]
    return balance_of(ts.Building(storeys=storeys, energy_method={"velocity": 1}))


def summary_of(ratios, collapsed=None):
    """Run i has the level 2^i, and of each ratio an input factor of 0.25 and cycles of 0.5."""
    ratios, count = np.array(ratios, float), len(ratios)
    runs = batch(
        drift_ratio=ratios,
        peak_drift=0.01 * ratios,
        predicted_drift=np.full_like(ratios, 0.01),
        collapsed=np.array(collapsed or [0] * count, bool),
        within_limits=np.arange(count) == 0,
        level=2.0 ** np.arange(count),
    )
    runs.factors = Factors(input=ratios**0 / 4, distribution=8 * ratios, cycles=ratios**0 / 2)
    records = [SimpleNamespace(name=f"record{index}", component="NS") for index in range(count)]
    return summarise(two_storeys(), runs, records)


def test_a_summary_is_of_the_runs_that_stood():
    found = summary_of([[9, 9], [0.5, 1], [0.5, 2], [5, 4.5]], collapsed=[1, 0, 0, 0])
    assert (found.sentence, found.collapses) == ("", 1)
    assert (found.mean, found.scatter) == approx((2.25, np.sqrt(20.375 / 5)))
    assert found.mean_ratio == approx([2, 2.5])
    assert found.ratio_scatter == approx(np.sqrt([13.5 / 2, 6.5 / 2]))
    assert found.largest_ratio.tolist() == [5, 4.5]
    assert (found.worst_storey, found.worst_ratio, found.worst_record) == (2, 4.5, "record3 NS")
    assert (found.cause, found.cause_factor) == ("distribution", approx(8 * 3))
    assert found.factors.distribution == approx(8 * np.cbrt([1.25, 9]))
    assert (found.level, found.within_share) == approx((2**1.5, 0.25))
    assert found.within_interval[0] == approx(1 - 0.95**0.25)


@pytest.mark.parametrize(
    ("ratios", "storey"), [([[1, 0.1], [1, 1.5]], 2), ([[1.1, 0.1], [1.1, 1.5]], 1)]
)
def test_the_worst_storey_goes_by_the_largest_ratio_unless_a_mean_is_above_1(ratios, storey):
    found = summary_of(ratios)
    assert (found.worst_storey, found.cause) == (storey, "distribution")
    assert found.ratio_scatter == approx([0, 1.4 / np.sqrt(2)])


def test_one_safe_run_has_no_cause_and_no_scatter_by_storey():
    found = summary_of([[0.9, 0.5]])
    assert (found.cause, found.worst_storey, found.scatter) == (None, 1, approx(0.4 / np.sqrt(2)))
    assert np.isnan([found.cause_factor, *found.ratio_scatter]).all()


def test_a_single_ratio_has_no_scatter():
    runs = batch(
        drift_ratio=[[2.0]],
        peak_drift=[[0.2]],
        predicted_drift=[[0.1]],
        collapsed=[False],
        within_limits=[True],
        level=[1.0],
    )
    runs.factors = Factors(
        input=runs.drift_ratio, distribution=np.ones((1, 1)), cycles=np.ones((1, 1))
    )
    found = summarise(damped(2), runs, [SimpleNamespace(name="record", component="NS")])
    assert (found.mean, np.isnan(found.scatter)) == (2, True)


def test_if_every_run_collapses_there_are_no_ratios():
    found = summary_of([[3, 3]], collapsed=[1])
    assert (found.worst_storey, found.worst_record, found.cause) == (None, None, None)
    assert np.isnan([found.mean, found.covering_factor, *found.factors.input]).all()
    assert found.mean_ratio.shape == (2,)


def test_the_covering_factor_of_an_oscillator():
    # The 84th percentile of 100 to 200 mm is 184 mm, which takes 0.5 + 400 × 0.174 kN·m.
    building = one_storey(spring("bilinear", 100, 0.01), energy_method={"velocity": 2})
    drifts = [[0.2], [0.1], [0.15]]
    runs = batch(peak_drift=drifts, predicted_drift=drifts, collapsed=[False] * 3)
    assert covering_factor(balance_of(building), runs) == approx(np.sqrt(70.1 / 100))


def test_the_covering_factor_of_an_isolator_leaves_out_the_other_storeys():
    base = ts.Storey(mass=500, height=2, isolation=True, frame=spring("elastic", 1000, 1))
    above = ts.Storey(mass=500, height=3, frame=spring("bilinear"))
    balance = balance_of(ts.Building(storeys=[base, above], energy_method={"gs": 1}))
    runs = batch(peak_drift=[[0.4, 9]], predicted_drift=[[0.2, NAN]], collapsed=[False])
    assert covering_factor(balance, runs) == approx(0.4 / (1.5 * 5.12 / (2 * np.pi)))


def test_eighteen_runs_are_the_fewest_that_can_show_84_percent():
    assert 0.05 ** (1 / 17) < 0.84 < 0.05 ** (1 / 18)
    assert coverage.ENOUGH_RUNS == 18


@pytest.mark.parametrize("target", [0, 1e-5, 0.7, 900])
def test_the_least_factor_is_found_at_any_size(target):
    assert least(lambda factors: factors >= target, TRIALS) == approx(target, rel=1e-9)


def test_a_response_that_levels_off_at_the_target_reaches_it():
    assert least(lambda factors: np.minimum(factors, 2) >= 2, TRIALS) == approx(2)
