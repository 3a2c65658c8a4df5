from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import RULE_NAMES, spring
from tsuriai.closed_form.ductility_index import ductility_for_index
from tsuriai.studies.ductility import study_of
from tsuriai.studies.ductility_points import Point


@pytest.fixture(scope="module")
def oscillator():
    return ts.read_model("example:oscillator")


def _mean_peak(building, record):
    return np.ptp(ts.run(building, record, step=0.01, histories=True).history.drift) / 2


def test_a_point_is_made_of_the_two_directions_means(oscillator, el_centro):
    (point,) = ts.ductility_study(oscillator, [el_centro], step=0.01).points
    storey, stiffness = oscillator.storeys[0], 20.8 / 0.00149
    elastic = storey.replace(frame={"rule": "elastic", "stiffness": stiffness})
    shear = stiffness * _mean_peak(oscillator.replace(storeys=[elastic]), el_centro)
    assert point.ductility == pytest.approx(_mean_peak(oscillator, el_centro) / 0.0209)
    assert point.index == pytest.approx(shear / 87)
    assert point.formula == pytest.approx(
        np.sqrt(2 * point.ductility - 1) / (0.75 + 0.0375 * point.ductility)
    )
    assert point.safe == (point.index >= point.formula)


def test_rules_and_periods_from_the_command_line(cli):
    options = "--rule", "takeda", "bilinear", "--periods", "0.05,0.4,0.6", "--pgv", "0.5"
    outcome = cli(
        "ductility", "example:oscillator", "sample:el-centro", *options, "--json", "--plot", "f.svg"
    )
    points = outcome.json["points"]
    assert "bilinear rule has no crack point" in outcome.err
    assert [point["period"] for point in points] == [0.05, 0.4, 0.6] * 4
    assert (points[0]["safe"], points[0]["formula"]) == (None, None)
    judged = [point["safe"] for point in points if point["safe"] is not None]
    assert outcome.json["safe_share"] == np.mean(judged)
    assert outcome.json["worst"][0]["rule"] == "bilinear"


def test_every_rule_carries_the_same_weight(oscillator, strong_part):
    # Specimen CN at an axial ratio of 0.20 weighs 560 kN. Its published periods are 0.40 s to the
    # crack point and 0.74 s to the yield point.
    study = ts.ductility_study(
        oscillator, [strong_part], rules=["takeda", "bilinear"], periods=0.402
    )
    assert [point.strength for point in study.points] == pytest.approx([87 / 560] * 2, rel=1e-3)
    assert [round(point.initial_period, 2) for point in study.points] == [0.40, 0.74]
    assert [group.period for group in study.by_period] == [0.402]


def test_the_formula_and_its_inverse():
    # 1/0.7875, √3/0.825, 3/0.9375 and 5/1.2375.
    indices = [1.269841, 2.099456, 3.2, 4.040404]
    assert ts.ductility_index([1, 2, 5, 13]) == pytest.approx(indices, rel=1e-6)
    assert ductility_for_index(indices[1:]) == pytest.approx([2, 5, 13], rel=1e-5)


def _point(index, *, formula=2.0, rule="takeda", period=0.3, elastic_ve=1.0):
    safe = None if np.isnan(formula) else index >= formula
    unused = dict.fromkeys(["strength", "ductility", "ve", "initial_period"], 1.0)
    named = {"record": "record", "component": None, "rule": rule, "collapsed": False}
    given = {"index": index, "formula": formula, "period": period, "elastic_ve": elastic_ve}
    return Point(**unused, **named, **given, safe=safe)


def test_the_statistics_are_of_the_points_with_a_verdict():
    points = [_point(2), _point(5), _point(1, period=0.2), _point(3, rule="slip")]
    study = study_of([*points, _point(0.1, formula=np.nan)])
    takeda = study.by_rule[0]
    assert (study.safe_share, [point.index for point in study.worst]) == (0.75, [1, 2, 3, 5])
    found = takeda.points, takeda.safe_share, takeda.mean_ratio, takeda.least_ratio
    assert found == pytest.approx((3, 2 / 3, 4 / 3, 0.5))
    assert [(group.period, group.points) for group in study.by_period] == [(0.2, 1), (0.3, 3)]


def test_the_published_power_law_is_recovered():
    study = study_of([_point(kine**1.1 / 32.8, elastic_ve=kine / 100) for kine in (60, 120, 300)])
    assert (study.fit_coefficient, study.fit_exponent) == pytest.approx((32.8, -1.1))


def test_any_number_of_runs_fits_one_screen(cli):
    Path(f"{'a long name ' * 9}.csv").write_text(
        "\n".join(map(str, ts.read_record("sample:el-centro", component="180").acceleration[:600]))
    )
    record = f"{'a long name ' * 9}.csv", "--dt", "0.01", "--unit", "m/s2", "--scale", "2"
    given = "example:oscillator", *record, "--rule", ",".join(RULE_NAMES), "--periods", "0.1:0.6:30"
    lines = cli("ductility", *given).out.splitlines()
    assert (len(lines) <= 50, max(map(len, lines)) <= 100) == (True, True)
    assert lines[0].startswith("The formula is safe at")
    assert len(cli("ductility", *given, "--details").out.splitlines()) > 30 * len(RULE_NAMES)


def test_a_long_step_and_a_short_record_are_each_warned_of_once(cli):
    given = "--trim", "0,2.6", "--step", "0.01", "--periods", "0.1,0.6", "--rule", "takeda,origin"
    said = cli("ductility", "example:oscillator", "sample:el-centro", *given).err
    assert (said.count("halving the step"), said.count("--pad")) == (1, 1)


def test_matched_records_are_as_strong_as_the_design_earthquake(oscillator, strong_part):
    level = ts.verify(oscillator, [strong_part])[0].level
    (plain,) = ts.ductility_study(oscillator, [strong_part]).points
    (matched,) = ts.ductility_study(oscillator, [strong_part], match=True).points
    assert matched.index == pytest.approx(plain.index / level)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"isolation": True}, "is isolated"),
        ({"viscous": {"coefficient": 10}}, "has a viscous device"),
        ({"damper": spring("bilinear")}, "has a damper"),
        ({"frame": [spring("bilinear"), spring("slip")]}, "has several springs"),
    ],
)
def test_the_index_needs_one_spring(oscillator, el_centro, change, fault):
    building = oscillator.replace(storeys=[oscillator.storeys[0].replace(**change)])
    with pytest.raises(ts.InputError, match=fault):
        ts.ductility_study(building, [el_centro])


def test_the_index_needs_one_storey(steel9, el_centro):
    with pytest.raises(ts.InputError, match="needs one storey"):
        ts.ductility_study(steel9, [el_centro])
