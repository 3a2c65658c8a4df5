import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring
from tsuriai.output.tables.rules import comparison_page
from tsuriai.output.tables.screen import lines_of


def test_rules_are_compared_on_one_skeleton(el_centro):
    records = [el_centro, el_centro.scaled(1.5)]
    buildings = {rule: one_storey(spring(rule)) for rule in ("bilinear", "origin")}
    reference, origin = ts.compare_rules(
        buildings["bilinear"], records, rules=["origin"], step=0.005
    ).rules
    peaks = {
        rule: ts.run_many(own, records, step=0.005).column("peak_drift")
        for rule, own in buildings.items()
    }
    assert (reference.peak_drift.ratio, reference.peak_drift.scatter) == (1, 0)
    assert origin.peak_drift.ratio == pytest.approx(
        peaks["origin"].mean() / peaks["bilinear"].mean()
    )
    heq = 2 / np.pi * (1 - 0.01 / peaks["bilinear"])
    assert reference.equivalent_damping.mean == pytest.approx(heq.mean())
    assert (origin.equivalent_damping.mean, origin.residual_drift.mean) == pytest.approx((0, 0))
    assert reference.cycles.mean == pytest.approx(
        np.mean(reference.runs.column("energy/plastic") / (400 * (peaks["bilinear"][:, 0] - 0.01)))
    )


def test_each_figure_says_which_records_it_covers(strong_part):
    # The elastic rule never collapses, and under the stronger record the reference does.
    building = one_storey(spring("bilinear", post_yield=-0.1))
    records = [strong_part.scaled(0.3), strong_part.scaled(4)]
    result = ts.compare_rules(building, records, rules=["bilinear"], reference="elastic")
    elastic, bilinear = result.rules
    assert (elastic.peak_drift.records, bilinear.peak_drift.records) == (2, 1)
    weak_elastic = elastic.runs[0].peak_drift[0]
    assert bilinear.peak_drift.reference_mean == weak_elastic
    mean, ratio = 1000 * bilinear.peak_drift.mean, bilinear.peak_drift.ratio
    printed = " ".join(" ".join(lines_of(comparison_page(result))).split())
    assert f"bilinear {mean:.2f} (1)" in printed
    assert f"1 of 2 {mean:.2f} {1000 * weak_elastic:.2f} {ratio:.2f}" in printed


def test_damping_and_matching_apply_to_every_rule(cli, strong_part):
    given = "example:oscillator", "sample:el-centro", "--trim", "0,8", "--match", "--step", "0.01"
    found = cli("compare", *given, "--rule", "origin", "--damping", "0.1", "--json").json
    building = ts.read_model("example:oscillator").replace(damping={"ratio": 0.1})
    records = ts.read_records("sample:el-centro", trim=(0, 8))
    result = ts.compare_rules(building, records, rules=["origin"], step=0.01, match=True)
    assert found["rules"][1]["peak_drift"]["mean"] == result.rules[1].peak_drift.mean
    assert ts.verify(building, result.rules[0].runs.records).column("level") == pytest.approx(1)


def test_a_long_step_and_a_short_record_are_each_warned_of_once(cli):
    said = cli(
        "compare", "example:rc5", "sample:el-centro", "--trim", "0,2.6", "--step", "0.01"
    ).err
    assert (said.count("halving the step"), said.count("--pad")) == (1, 1)


def test_a_spring_lends_its_crack_point_and_its_defaults(strong_part):
    def lent(frame, **keys):
        fitted = ts.Spring(
            yield_force=10, yield_drift=0.004, crack_force=4, crack_drift=8e-4, **keys
        )
        result = ts.compare_rules(one_storey(frame), [strong_part], rules=[fitted], step=0.01)
        return result.rules[1].runs.building.storeys[0].frame

    found = lent(ts.Spring(rule="bilinear", yield_force=100, yield_drift=0.01), rule="trilinear")
    corners = found.crack_force, found.crack_drift, found.yield_force, found.yield_drift
    assert corners == pytest.approx((40, 0.004, 100, 0.02))
    cracked = found.replace(rule="takeda", crack_force=30, unloading_exponent=0.1)
    found = lent(cracked, rule="takeda")
    assert (found.crack_force, found.unloading_exponent) == (30, 0.4)


def test_the_hinges_of_a_moment_frame_take_each_rule(tmp_path, strong_part):
    frame = ts.read_model("example:steel9-bare").replace(moment_frame={})
    rules = ["hardening:isotropic_share=0", "flag:flag_height=0"]
    result = ts.compare_rules(frame, [strong_part.scaled(5)], rules=rules, step=0.005)
    plain, kinematic, elastic = result.rules
    assert plain.plastic_energy.mean > 100
    assert kinematic.plastic_energy.ratio == pytest.approx(1)
    assert elastic.plastic_energy.ratio == pytest.approx(0, abs=0.01)
    assert np.isnan(plain.equivalent_damping.mean)
    ts.save(result, tmp_path / "rules.h5")
    assert ts.load(tmp_path / "rules.h5").rules[2].runs.building.moment_frame.rule == rules[1]


def test_the_lowest_frame_lends_its_keys_to_those_under_another_rule(strong_part):
    def building(upper):
        size = {"yield_force": 300, "yield_drift": 0.01}
        frames = [{"rule": "flag", "flag_height": 0.5, **size}, upper | size]
        return ts.Building(storeys=[{"mass": 90, "height": 4, "frame": own} for own in frames])

    found = ts.compare_rules(building({"rule": "bilinear"}), [strong_part], rules=["clough"])
    flags = building({"rule": "flag", "flag_height": 0.5})
    expected = ts.run(flags, strong_part, step=found.rules[0].runs[0].step).peak_drift.max()
    assert found.rules[0].peak_drift.mean == pytest.approx(expected)
