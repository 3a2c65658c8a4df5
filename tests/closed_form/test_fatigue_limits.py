"""Limit ductilities, against the Building Research Institute's report of March 2024."""

import numpy as np
import pytest

import tsuriai as ts
from tsuriai.closed_form.fatigue import beam_limit, column_limit

CYCLE_FACTORS = np.array([1, 0.75, 2.3])


def _limits(cli, *arguments):
    return [limit["ductility"] for limit in cli("fatigue", *arguments, "--json").json["limits"]]


@pytest.mark.parametrize(
    ("detail", "span", "strength", "published"),
    [
        ("scallop", 7.2, 325, [3.29, 3.62, 2.49]),
        ("no-scallop", 7.2, 325, [4.60, 5.07, 3.49]),
        ("haunch", 7.2, 325, [6.58, 7.24, 4.98]),
        ("scallop", 3.6, 235, [4.08, 4.49, 3.09]),
        ("no-scallop", 3.6, 235, [5.71, 6.28, 4.32]),
        ("haunch", 3.6, 235, [8.15, 8.97, 6.18]),
        ("no-scallop", 12.8, 325, [5.60, 6.16, 4.24]),
    ],
)
def test_published_beam_ends(cli, detail, span, strength, published):
    found = _limits(cli, "beam", "--detail", detail, "--span", span, "--yield-strength", strength)
    assert found == pytest.approx(published, abs=0.005)
    limit = beam_limit(detail=detail, span=span, yield_strength=strength, cycle_factor=1.7)
    by_motion = dict(zip(["standard", "near-fault", "long-duration"], published, strict=True))
    assert limit.by_motion() == pytest.approx(by_motion, abs=0.005)


@pytest.mark.parametrize(
    ("span", "cycles"), [(0.5, 2.5), (4, 2.5), (4.01, 1.8), (10, 1.8), (10.01, 1)]
)
def test_a_beam_ends_cycles_go_by_its_span(span, cycles):
    assert beam_limit(detail="scallop", span=span, yield_strength=325).cycles == cycles


def test_a_beam_end_by_hand():
    # N = 1.0 × 4/0.5 = 8, so μ = (325/650) × 8 × 8^(−1/3) = 2.
    limit = beam_limit(detail="haunch", span=12, yield_strength="650 N/mm2", cycle_factor=4, k1=0.5)
    assert (limit.member, limit.cycle_factor, limit.cycles) == ("beam end", 4, 8)
    assert (limit.coefficient, limit.exponent, limit.ductility) == pytest.approx((8, 1 / 3, 2))


@pytest.mark.parametrize(
    ("width", "position", "ratio", "strength", "published"),
    [
        (16.67, "interior", 1.83, 325, [8.22, 8.81, 6.73]),
        (21.43, "exterior", 3.23, 325, [3.83, 4.02, 3.32]),
        (15, "interior", 1.93, 325, [19.41, 21.36, 14.71]),
        (15, "exterior", 3.71, 325, [15.41, 16.96, 11.68]),
        (350 / 22, "interior", 0.82, 345, [5.265, 5.641, 4.311]),
        (350 / 19, "interior", 1.55, 345, [5.803, 6.218, 4.751]),
    ],
)
def test_published_column_bases(cli, width, position, ratio, strength, published):
    tube = "--width-ratio", width, "--position", position, "--strength-ratio", ratio
    found = _limits(cli, "column", *tube, "--yield-strength", strength)
    if width == 15:  # the report took its exponent of 1/3 as 0.333
        found *= ({"interior": 0.3, "exterior": 0.6}[position] * CYCLE_FACTORS) ** (1 / 3 - 0.333)
    assert found == pytest.approx(published, abs=0.005)


def _tube(slenderness, position="interior", ratio=1.2, strength=512.5, **more):
    """With σy = 512.5 MPa, √(σy/E) is 0.05."""
    return column_limit(
        width_ratio=slenderness / np.sqrt(strength / 205_000),
        position=position,
        strength_ratio=ratio,
        yield_strength=strength,
        **more,
    )


@pytest.mark.parametrize(
    ("low", "high", "coefficient", "exponent"),
    [
        (0.1, 0.6, 13.0, 0.333),
        (0.6, 0.8, 6.16, 0.24),
        (0.8, 1.0, 3.51, 0.17),
        (1.0, 1.2, 2.35, 0.12),
        (1.2, 1.4, 2.00, 0.10),
    ],
)
def test_the_reports_table_of_tubes(low, high, coefficient, exponent):
    for slenderness in (low + 1e-7, high - 1e-7):
        limit = _tube(slenderness, cycle_factor=2)
        assert (limit.coefficient, round(limit.exponent, 3)) == (coefficient, exponent)
        expected = 325 / 512.5 * coefficient / 2**exponent
        assert limit.ductility == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize(
    ("position", "ratios", "cycles"),
    [
        ("exterior", [0.99, 1, 1.99, 2, 9], [1.5, 1.2, 1.2, 0.6, 0.6]),
        ("interior", [0.99, 1, 1.59, 1.6, 9], [1.5, 1.0, 1.0, 0.3, 0.3]),
    ],
)
def test_the_reports_table_of_a_columns_cycles(position, ratios, cycles):
    assert [_tube(0.5, position, ratio).cycles for ratio in ratios] == cycles


def test_only_a_column_base_has_a_limit_of_at_least_one():
    column = _tube(1.3, strength=650, cycle_factor=2.3)  # 0.5 × 2.0 × 2.3^−0.1 = 0.92
    assert (column.member, column.ductility) == ("column base", 1)
    assert column.by_motion()["near-fault"] == pytest.approx(0.75**-0.1)
    beam = beam_limit(detail="scallop", span=12, yield_strength=650, cycle_factor=64)
    assert beam.ductility == pytest.approx(0.5)


def test_a_tube_outside_the_table_is_refused(cli):
    tube = "--width-ratio", "35.3", "--position", "interior", "--strength-ratio", "2"
    outcome = cli("fatigue", "column", *tube, "--yield-strength", "325 N/mm2")
    assert (outcome.code, "at most 35.2" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"yield_strength": 325_000}, "must be in MPa"),
        ({"yield_strength": 99}, "must be in MPa"),
        ({"span": 7200}, "span in m must be below 100"),
        ({"detail": "scalop"}, "Did you mean 'scallop'"),
        ({"cycle_factor": 0}, "cycle_factor must be above 0"),
        ({"k1": 0}, "k1 must be above 0"),
    ],
)
def test_faults_of_a_beam(change, message):
    with pytest.raises(ts.InputError, match=message):
        beam_limit(**{"detail": "scallop", "span": 7.2, "yield_strength": 325} | change)


def test_the_limits_are_printed_as_fit_pushover_takes_them(cli):
    outcome = cli("fatigue", "beam", "--detail", "scallop", "--span", 7, "--yield-strength", 325)
    assert "--beam-limit 3.29/3.62/2.49" in outcome.out
