"""Each statistic against a value worked by hand, or from another library."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from tsuriai.studies.bias import RunRatios
from tsuriai.studies.fitted_constants import fitted_concentration, fitted_cycles
from tsuriai.studies.fragility import fit_fragility
from tsuriai.studies.ida import Grid, percentile_curve
from tsuriai.studies.rules import paired_ratio

INF, NAN = np.inf, np.nan


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([3, 1], [1.32, 2, 2.68]),
        ([7], [7, 7, 7]),
        ([50, 10, 40, 20, 30], [16.4, 30, 43.6]),
        ([1, 2, INF], [1.32, 2, INF]),
        ([1, INF, INF], [INF, INF, INF]),
    ],
)
def test_percentiles_interpolate_and_a_collapse_is_infinite(values, expected):
    curves = np.array(values, float)[:, None]
    found = [percentile_curve(curves, percent)[0] for percent in (16, 50, 84)]
    assert found == pytest.approx(expected)


def test_a_record_stays_collapsed_at_higher_intensities():
    grid = Grid(np.array([3.0, 1, 2]), collapsed=np.array([0, 0, 1, 0, 0, 0], bool))
    assert grid.curves(np.array([30.0, 10, 20, 3, 1, 2])).tolist() == [[10, INF, INF], [1, 2, 3]]


def test_a_limit_is_reached_past_a_usage_of_one_or_by_collapse():
    grid = Grid(np.array([1.0]), collapsed=np.array([0, 0, 0, 1], bool))
    usages = {"drift": np.array([0.99, 1, 1.01, 0.5]), "unknown": np.full(4, NAN)}
    found = [(fit.limit, fit.reached) for fit in grid.fragilities(usages)]
    assert found == [("drift", 2), ("collapse", 1)]


def test_a_fragility_agrees_with_scipy_s_censored_fit():
    capacities = np.array([0.4, 0.7, 0.9, 1.1, 1.2, 1.4, 1.8, 2.5, 3])
    intensities = np.array([0.5, 1, 1.5, 2])
    fit = fit_fragility("drift", intensities, intensities >= capacities[:, None])
    intervals = [[0.5, 1]] * 2 + [[1, 1.5]] * 3 + [[1.5, 2]]
    logs = stats.CensoredData(left=np.log([0.5]), right=np.log([2, 2]), interval=np.log(intervals))
    mean, deviation = stats.norm.fit(logs)
    assert (fit.median, fit.dispersion) == pytest.approx((np.exp(mean), deviation), rel=1e-3)
    assert fit.reached == 7


def test_a_fragility_through_two_stripes_is_the_line_through_their_shares():
    # A quarter fail at 1 and three quarters at 4, and Φ(0.67449) = 0.75.
    exceeds = np.array([[1, 1], [0, 1], [0, 1], [0, 0]], bool)
    fit = fit_fragility("drift", np.array([1.0, 4]), exceeds)
    assert (fit.median, fit.dispersion) == pytest.approx((2, np.log(2) / 0.67449), rel=1e-5)


@pytest.mark.parametrize("exceeds", [[[0, 0], [0, 0]], [[1, 1], [0, 1]], [[1, 1], [0, 0]]], ids=str)
def test_intensities_that_do_not_spread_the_records_give_no_fragility(exceeds):
    assert np.isnan(fit_fragility("drift", np.array([1.0, 2]), np.array(exceeds, bool)).median)


def _ratios(drift_ratio, collapsed):
    drift_ratio = np.array(drift_ratio, float)
    factors = SimpleNamespace(
        input=3 * drift_ratio, distribution=drift_ratio**0 / 6, cycles=2 * drift_ratio**0
    )
    level = 2.0 ** np.arange(len(collapsed))
    runs = SimpleNamespace(
        drift_ratio=drift_ratio, collapsed=np.array(collapsed, bool), factors=factors, level=level
    )
    runs.beam_damage = runs.column_damage = np.nan * runs.drift_ratio
    return RunRatios.of(runs)


def test_the_bias_is_of_the_runs_that_stood():
    bias = _ratios([[1 / 4, 1], [4, 1 / 16], [0.1, 0.1]], collapsed=[0, 0, 1]).of_all()
    # In powers of two the ratios are −2, 0, 2 and −4: a mean of −1 and a variance of 5.
    assert (bias.bias, bias.scatter) == pytest.approx((0.5, np.sqrt(5) * np.log(2)))
    assert (bias.runs, bias.collapses, bias.unsafe_share) == (3, 1, 2 / 3)
    at_worst = bias.worst_bias, bias.input, bias.distribution, bias.cycles
    assert (*at_worst, bias.level) == pytest.approx((2, 6, 1 / 6, 2, 2))


def test_a_storey_without_a_prediction_is_no_part_of_the_bias():
    bias = _ratios([[0.5, NAN], [8, NAN]], collapsed=[0, 0]).of_all()
    assert (bias.bias, bias.worst_bias, bias.unsafe_share) == pytest.approx((2, 2, 0.5))


def test_a_group_of_collapses_is_wholly_unsafe():
    bias = _ratios([[0.5]], collapsed=[1]).of_all()
    assert (bias.unsafe_share, np.isnan([bias.bias, bias.scatter]).all()) == (1, True)


def test_a_parameter_of_many_values_is_grouped_in_quarters():
    values = np.arange(17.0)
    groups = _ratios(2 ** values[:, None], collapsed=[0] * 17).by_parameter("strength", values)
    assert [group.value for group in groups] == ["0 to 4", "4 to 8", "8 to 12", "12 to 16"]
    assert np.log2([group.bias for group in groups]) == pytest.approx([2, 6.5, 10.5, 14.5])


@pytest.mark.parametrize(
    ("energy", "n"),
    [
        ([[16, 1]], 3),  # with s = 2, 1 and p = 1, 2, the storeys share as 2 to 2^−n
        ([[1, 0], [1, 0], [4, 2]], 2),  # whose mean share is 8/9
        ([[1, 0]], 20),
        ([[1, 1]], 0),
    ],
)
def test_the_concentration_exponent(energy, n):
    s, p = np.tile([2.0, 1], (len(energy), 1)), np.tile([1.0, 2], (len(energy), 1))
    assert fitted_concentration(s, p, np.array(energy, float)) == n


def test_each_run_weighs_the_same_in_the_concentration_exponent():
    # Three runs of one building give its weaker storey all, and one of its mirror image 5/9.
    p = np.array([[1.0, 2]] * 3 + [[2, 1]])
    energy = np.array([[1.0, 0]] * 3 + [[4, 5]])
    assert fitted_concentration(np.ones((4, 2)), p, energy) == 3  # the mean, 8/9, is 1/(1 + 2^−3)


def test_equal_storeys_tell_nothing_of_the_concentration():
    assert np.isnan(fitted_concentration(np.ones((1, 2)), np.ones((1, 2)), np.array([[3.0, 1]])))


def test_the_fitted_cycles_are_a_ratio_of_sums():
    # 4·Qfu·(δmax − δfu) is 10 and 30 in the two frames that yield.
    assert fitted_cycles(np.array([[40.0, 30, 5]]), np.array([[4, 1, NAN]])) == 70 / 40


def test_a_rule_s_ratio_covers_the_records_that_both_rules_have():
    found = paired_ratio(np.array([3, 9, NAN, 100]), np.array([2, 4, 50, NAN]))
    # The ratio is 6/3, from which the two records depart by ∓1/3 of the reference's mean.
    assert (found.mean, found.reference_mean, found.ratio, found.records) == (6, 3, 2, 2)
    assert found.scatter == pytest.approx(np.sqrt(2) / 3)
