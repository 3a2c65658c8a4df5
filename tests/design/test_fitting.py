"""Curves made from known springs give those springs back."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import spring

DRIFT = np.arange(0, 81) * 0.001
SIZES = "--mass", "250", "--height", "4,3.5"


def _write_pushover(frames, dampers, members=True):
    lines = [
        "storey,drift [mm],shear [kN],damper_shear [kN]"
        + ",beam_ductility,column_ductility" * members
    ]
    for number, (frame, damper) in enumerate(zip(frames, dampers, strict=True), 1):
        share = ts.loop(damper, DRIFT).force if damper else 0 * DRIFT
        for drift, total, own in zip(
            DRIFT, ts.loop(frame, DRIFT).force + share, share, strict=True
        ):
            ductilities = f",{drift / 0.02},{drift / 0.005 if number == 1 else ''}" * members
            lines.append(f"{number},{1000 * drift},{total},{own}{ductilities}")
    Path("push.csv").write_text("\n".join(lines))


def test_a_pushover_gives_its_springs_and_limits_back(cli):
    frames = [spring("bilinear", 5000, 0.03), spring("bilinear", 4000, 0.025)]
    _write_pushover(frames, [spring("bilinear", 1500, 0.006), None])
    Path("site.toml").write_text("[energy_method]\nvelocity = 1.65\n")
    limits = "--beam-limit", "3.29", "--column-limit", "8.22", "--settings", "site.toml"
    found = cli(
        "fit",
        "pushover",
        "push.csv",
        *SIZES,
        *limits,
        "--out",
        "m.toml",
        "--plot",
        "m.png",
        "--json",
    )
    assert [storey["limited_by"] for storey in found.json["storeys"]] == ["column base", "beam end"]
    lower, upper = ts.read_model("m.toml").storeys
    assert (lower.frame.limit_drift, upper.frame.limit_drift) == pytest.approx((0.0411, 0.0658))
    assert (lower.frame.yield_force, lower.frame.yield_drift) == pytest.approx((5000, 0.03))
    assert (lower.damper.yield_force, lower.damper.yield_drift) == pytest.approx((1500, 0.006))
    assert (upper.frame.yield_force, upper.damper, upper.height) == (pytest.approx(4000), None, 3.5)
    assert cli("energy", "m.toml", "--json").json["velocity"] == 1.65


def test_a_hardening_frame_becomes_a_spring_of_equal_area(cli):
    frame = spring("bilinear", 5000, 0.02, post_yield=0.1)
    _write_pushover([frame] * 2, [None] * 2, members=False)
    found = cli("fit", "pushover", "push.csv", *SIZES, "--limit-drift", "1/50", "--json").json
    fitted = ts.Spring(**found["storeys"][1]["frame"])
    assert fitted.initial_stiffness == pytest.approx(frame.initial_stiffness)
    assert ts.loop(fitted, [0.07]).work == pytest.approx(ts.loop(frame, [0.07]).work)


def test_a_concrete_frame_gives_its_trilinear_skeleton_back(cli):
    frame = spring("takeda", 4000, 0.03, cracked=True, post_yield=0.04)
    _write_pushover([frame] * 2, [None] * 2, members=False)
    found = cli(
        "fit", "pushover", "push.csv", *SIZES, "--limit-drift", "1/50", "--rule", "takeda", "--json"
    )
    expected = frame.replace(limit_drift=0.08).model_dump(exclude_none=True)
    fitted = found.json["storeys"][0]["frame"]
    assert fitted.pop("rule") == expected.pop("rule")
    assert fitted == pytest.approx(expected, rel=1e-4)


def test_a_wide_table(cli):
    rows = "".join(f"{d},{min(d, 2) * 100},{d / 2},{min(d, 3) * 30}\n" for d in range(1, 9))
    Path("push.csv").write_text("drift_1 [cm],shear_1 [kN],drift_2 [cm],shear_2 [kN]\n" + rows)
    found = cli("fit", "pushover", "push.csv", *SIZES, "--limit-drift", "35 mm", "--json").json
    assert [storey["frame"]["yield_force"] for storey in found["storeys"]] == pytest.approx(
        [200, 90]
    )


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        (" [mm]", "", ["--limit-drift", "1/50"], "unit is not stated"),
        ("", "", [], "nothing sets the limit"),
        ("", "", ["--limit-drift", "1/10"], "before the limit drift"),
        ("1,3.0,", "1,1.0,", ["--limit-drift", "1/50"], "line 5: the drift does not grow"),
    ],
)
def test_faults_of_a_pushover(cli, old, new, options, message):
    _write_pushover([spring("bilinear")] * 2, [None] * 2, members=False)
    Path("push.csv").write_text(Path("push.csv").read_text().replace(old, new))
    outcome = cli("fit", "pushover", "push.csv", *SIZES, *options)
    assert (outcome.code, message in outcome.err) == (2, True)


def _write_test(specimen, rng, noise):
    amplitudes = 2.1 / np.array([1000, 400, 200, 125, 100, 67, 50, 33])
    turns = np.concatenate([[0], np.outer(np.repeat(amplitudes, 3), [1, -1]).ravel(), [0]])
    drift = np.interp(np.arange(0, len(turns) - 1, 1 / 150), np.arange(len(turns)), turns)
    columns = 1000 * drift, ts.loop(specimen, drift).force
    noisy = [
        column + rng.normal(0, noise * size, len(drift))
        for column, size in zip(columns, (5, 87), strict=True)
    ]
    np.savetxt(
        "test.csv", np.transpose(noisy), delimiter=",", header="drift [mm],force [kN]", comments=""
    )


@pytest.mark.parametrize(
    "rule", ["trilinear", "origin", "slip", "clough", "takeda", "takeda-slip", "peak-oriented"]
)
def test_a_noisy_cyclic_test_gives_its_skeleton_and_rule_back(cli, rng, rule):
    skeleton = {
        "crack_force": 20.8,
        "crack_drift": 0.00149,
        "yield_force": 87.0,
        "yield_drift": 0.0209,
    }
    _write_test(ts.Spring(rule=rule, **skeleton), rng, 0.01)
    found = cli(
        "fit", "cyclic", "test.csv", "--height", "2.1", "--crack-force", "20.8", "--json"
    ).json
    assert found["best"]["rule"] == rule
    assert {key: found["trilinear"][key] for key in skeleton} == pytest.approx(skeleton, rel=0.05)
    assert len(found["heq"]) == 24


def test_heq_of_elastic_perfectly_plastic_loops(cli, rng):
    _write_test(spring("bilinear", 87, 0.018), rng, 0)
    found = cli(
        "fit",
        "cyclic",
        "test.csv",
        "--height",
        "2.1",
        "--out",
        "s.toml",
        "--plot",
        "t.png",
        "--json",
    ).json
    assert found["heq"][-2] == pytest.approx(2 / np.pi * (1 - 0.018 / (2.1 / 33)), rel=1e-3)
    assert found["bilinear"]["yield_force"] == pytest.approx(87, rel=1e-3)
    assert cli("loop", "s.toml", "test.csv", "--json").json["force"][-1] == pytest.approx(
        87, rel=1e-3
    )
