import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring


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


def test_the_index_needs_one_storey(steel9, el_centro):
    with pytest.raises(ts.InputError, match="needs one storey"):
        ts.ductility_study(steel9, [el_centro])


def test_rules_are_compared_on_one_skeleton(el_centro):
    records = [el_centro, el_centro.scaled(1.5)]
    buildings = {rule: one_storey(spring(rule)) for rule in ("bilinear", "origin")}
    reference, origin = ts.compare_rules(buildings["bilinear"], records, rules=["origin"]).rules
    peaks = {
        rule: ts.run_many(own, records).column("peak_drift") for rule, own in buildings.items()
    }
    assert (reference.peak_drift.ratio, reference.peak_drift.scatter) == (1, 0)
    assert origin.peak_drift.ratio == pytest.approx(
        peaks["origin"].mean() / peaks["bilinear"].mean()
    )
    heq = 2 / np.pi * (1 - 0.01 / peaks["bilinear"])
    assert reference.equivalent_damping.mean == pytest.approx(heq.mean())
    assert (origin.equivalent_damping.mean, origin.residual_drift.mean) == pytest.approx((0, 0))
