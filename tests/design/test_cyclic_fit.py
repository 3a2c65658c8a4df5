"""Tests made from known springs give those springs back, and a measured one its work."""

from pathlib import Path

import numpy as np
import pytest

import tsuriai as ts
from support import SHARED, needs_shared, spring

SKELETON = {"crack_force": 20.8, "crack_drift": 0.00149, "yield_force": 87.0, "yield_drift": 0.0209}


def _path(repeats=2, samples=150):
    amplitudes = 2.1 / np.array([1000, 400, 200, 125, 100, 67, 50, 33])
    turns = np.concatenate([[0], np.outer(np.repeat(amplitudes, repeats), [1, -1]).ravel(), [0]])
    return np.interp(np.arange(0, len(turns) - 1, 1 / samples), np.arange(len(turns)), turns)


def _write_test(specimen, rng, noise):
    drift = _path(repeats=3)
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
    _write_test(ts.Spring(rule=rule, **SKELETON), rng, 0.01)
    found = cli(
        "fit", "cyclic", "test.csv", "--height", "2.1", "--crack-force", "20.8", "--json"
    ).json
    assert found["best"]["rule"] == rule
    assert {key: found["trilinear"][key] for key in SKELETON} == pytest.approx(SKELETON, rel=0.05)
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


@pytest.mark.parametrize(
    ("rule", "exponents"),
    [
        ("takeda", {"unloading_exponent": 0.23}),
        ("takeda", {"unloading_exponent": 0.61}),
        ("takeda-slip", {"unloading_exponent": 0.3, "slip_exponent": 1.5}),
    ],
)
def test_an_exact_test_gives_its_corners_and_exponents_back(rule, exponents):
    drift = _path()
    force = ts.loop(ts.Spring(rule=rule, **SKELETON, **exponents), drift).force
    fit = ts.fit_cyclic((drift, force), height=2.1, crack_force=20.8)
    assert fit.best.rule == rule
    assert {key: getattr(fit.best, key) for key in SKELETON} == pytest.approx(SKELETON, rel=1e-3)
    assert {key: getattr(fit.best, key) for key in exponents} == pytest.approx(exponents, abs=0.02)
    assert fit.ductility[-1] == pytest.approx(2.1 / 33 / 0.0209, rel=1e-3)
    thinned = np.interp([-0.0209, -0.00149, 0.00149, 0.0209], *fit.envelope)
    assert thinned == pytest.approx([-87, -20.8, 20.8, 87], rel=0.01)


@pytest.mark.parametrize("samples", [50, 100, 700])
def test_the_crack_drift_of_a_test_that_cracks_in_its_first_push(samples):
    turns = [0, 0.01, -0.01, 0.018, -0.018, 0.03, -0.03, 0.045, -0.045, 0]
    drift = np.interp(np.arange(0, 9, 1 / samples), range(10), turns)
    force = ts.loop(ts.Spring(rule="takeda", **SKELETON), drift).force
    fit = ts.fit_cyclic((drift, force), height=2.1, crack_force=20.8)
    assert fit.trilinear.crack_drift == pytest.approx(0.00149, rel=1e-6)


@needs_shared
def test_the_best_rule_gives_the_work_of_the_column_of_soesianawati_and_others(cli):
    table = SHARED / "cases" / "cyclic" / "column-1986.csv"
    drift, force = np.loadtxt(table, delimiter=",", skiprows=1, unpack=True)
    options = "--height", "1.6", "--crack-force", "60", "--out", "s.toml", "--json"
    best = cli("fit", "cyclic", table, *options).json["best"]
    assert (best["rule"], best["crack_force"]) == ("takeda", 60)
    assert best["unloading_exponent"] == pytest.approx(0.3, abs=0.05)
    work = cli("loop", "s.toml", table, "--json").json["work"]
    assert work == pytest.approx(np.trapezoid(force, drift), rel=0.04)


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("層間変位(cm),層せん断力(kN)", lambda d, q: f"{100 * d},{q}"),
        ("No.,部材角(rad),荷重(tf),軸力(kN)", lambda d, q: f"1,{d / 2.1},{q / 9.80665},700"),
        ("荷重【kN】,層間変形角【%】", lambda d, q: f"{q},{100 * d / 2.1}"),
    ],
)
def test_japanese_headings_and_drift_angles(tmp_path, headings, row):
    drift = _path(repeats=1, samples=60)
    rows = map(row, drift, ts.loop(spring("bilinear", 87, 0.018), drift).force)
    (tmp_path / "test.csv").write_text("\n".join([headings, *rows]), encoding="cp932")
    fitted = ts.fit_cyclic(tmp_path / "test.csv", height=2.1).bilinear
    assert (fitted.yield_force, fitted.yield_drift) == pytest.approx((87, 0.018), rel=1e-3)


@pytest.mark.parametrize(
    ("options", "sign", "message"),
    [
        ([], -1, "force and drift have the same sign"),
        (["--crack-force", "80"], 1, "must be below the envelope"),
        (["--limit-drift", "1/10"], 1, "short of the limit drift"),
        (["--limit-drift", "1/200"], 1, "must be past a drift angle of 1/150"),
    ],
)
def test_faults_of_a_cyclic_test(cli, options, sign, message):
    drift = _path(repeats=1, samples=20)
    forces = sign * ts.loop(spring("bilinear", 87, 0.018), drift).force
    rows = "".join(f"{d},{q}\n" for d, q in zip(drift, forces, strict=True))
    Path("test.csv").write_text("drift [m],force [kN]\n" + rows)
    outcome = cli("fit", "cyclic", "test.csv", "--height", "2.1", *options)
    assert (outcome.code, message in outcome.err) == (2, True)
