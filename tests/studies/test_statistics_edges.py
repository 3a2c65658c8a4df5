"""The groups and bounds of the studies' statistics."""

import numpy as np
import pytest

from tsuriai.studies.bias import RunRatios
from tsuriai.studies.fitted_constants import fitted_concentration, fitted_cycles

approx = pytest.approx


def runs_with(ratios):
    ratios = np.array(ratios, float)
    worst, ones = ratios.max(axis=1), np.ones(len(ratios))
    return RunRatios(
        collapsed=ones == 0,
        level=ones,
        by_storey=ratios,
        worst=worst,
        input=worst,
        distribution=ones,
        cycles=ones,
        end_damage=np.nan * ones,
    )


def test_a_run_is_unsafe_just_above_its_prediction():
    assert runs_with([[0.9], [1], [1.01], [3]]).of_all().unsafe_share == 0.5


def test_a_storey_that_did_not_move_is_left_out_of_the_logarithms():
    bias = runs_with([[1 / 2, 0], [1 / 8, 0]]).of_all()
    assert (bias.bias, bias.scatter) == approx((1 / 4, np.log(2)))
    still = runs_with([[0]]).of_all()
    assert np.isnan([still.bias, still.scatter]).all()


def test_each_value_of_a_parameter_is_a_group():
    runs = runs_with([[2], [3], [8]])
    by_name = runs.by_parameter("rule", np.array(["clough", "takeda", "clough"]))
    assert [(g.value, g.runs, g.bias) for g in by_name] == [
        ("clough", 2, approx(4)),
        ("takeda", 1, approx(3)),
    ]
    by_number = runs.by_parameter("strength", np.array([1 / 3, 2, 2]))
    assert [group.value for group in by_number] == ["0.3333", "2"]
    assert {group.parameter for group in by_number} == {"strength"}
    assert (runs.of_all().parameter, runs.of_all().value) == ("all", "")


@pytest.mark.parametrize(("values", "groups"), [(12, 12), (13, 4)])
def test_past_twelve_values_the_groups_are_quarters(values, groups):
    found = runs_with([[1]] * values).by_parameter("strength", np.arange(values))
    assert [group.parameter for group in found] == ["strength"] * groups


@pytest.mark.parametrize(
    ("s", "p"),
    [
        ([[1, 1], [2, 9], [1, 1]], [[1, 2]] * 3),
        ([[1, 1]] * 3, [[1, 2], [3, 1], [1, 2]]),
    ],
)
def test_runs_of_different_buildings_are_each_held_to_their_own_shares(s, p):
    s, p = np.array(s, float), np.array(p, float)
    assert fitted_concentration(s, p, s / p**3) == 3


def test_a_frame_without_cycles_is_no_part_of_the_fitted_cycles():
    assert fitted_cycles(np.array([[40.0, 0]]), np.array([[4.0, 0]])) == 4


def test_buildings_that_are_each_even_tell_nothing_of_the_concentration():
    p = np.array([[1.0, 1], [2, 2]])
    assert np.isnan(fitted_concentration(np.ones((2, 2)), p, np.array([[3.0, 1], [1, 1]])))
