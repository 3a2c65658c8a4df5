"""The energy command: its text, exit code, plot and report."""

import re
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import tsuriai as ts
from support import ROOT

ISOLATED = ROOT / "tests" / "data" / "devices" / "isolated.toml"


def prose(text):
    return " ".join(re.sub(r"(?s)<style>.*</style>|<[^>]*>|&#?\w+;", " ", text).split())


@pytest.mark.parametrize("name", ["steel9", "steel9-bare", "rc5", "oil5", "isolated5"])
def test_the_examples_hold_without_a_warning(cli, name):
    outcome = cli("energy", f"example:{name}", "--strict")
    assert (outcome.code, outcome.err) == (0, "")
    assert "estimate" not in outcome.out


def test_long_duration_at_twice_the_level_fails_as_published(cli):
    outcome = cli("energy", "example:steel9-bare", "--levels", "1,2", "--strict")
    assert re.search(r"long-duration +2 .* 1\.31\d .* NG\n", outcome.out)
    assert "In 1 of these 6 cases, a check does not hold." in prose(outcome.out)
    assert outcome.code == 1


def test_an_estimated_limit_is_shown_and_named(cli):
    command = "energy", "example:rc5", "--cycle-factor", "2"
    first = cli(*command, "--json").json["storeys"][0]
    assert first["limit_drift"] == pytest.approx(0.0175 / 2 ** (1 / 3))
    assert first["limit_is_estimate"] is True
    assert "for sNe = 2, so δs is an estimate" in prose(cli(*command).out)
    out = cli("energy", "example:rc5", "--levels", "1").out
    assert re.findall(r"(stated|estimate) +OK", out) == ["stated", "estimate", "estimate"]
    assert "Where δs is an estimate" in out
    assert "does not hold" not in out


def test_n1_stands_beside_converted_is(cli):
    out = cli("energy", "example:rc5").out
    assert re.search(r"n1 +converted Is\n.*\n.* 2 +1\.31\n.* 1 +1\.42\n", out)
    assert "is_cycles" in out


def test_viscous_devices_are_said_to_be_left_out(cli):
    assert "leaves out the viscous devices" in cli("energy", "example:oil5").out


def test_an_isolated_building_that_fails(cli):
    outcome = cli("energy", ISOLATED, "--strict", "--csv", "out.csv")
    assert outcome.code == 1
    assert "δr exceeds the isolation storey's limit" in prose(outcome.out)
    assert "bearing stress and clearance" in prose(outcome.out)
    assert "isolation.code_drift [m]" in Path("out.csv").read_text(encoding="utf-8-sig")


def test_the_report_shows_the_terms_of_we_and_of_converted_is(cli):
    assert cli("energy", "example:rc5", "--report", "r.html").code == 0
    text = prose(Path("r.html").read_text(encoding="utf-8"))
    assert "10 × 1 × 4,000 × max(0.00885 − 0.0022, 0) = 266 kN·m" in text
    assert "1 1.000 1.000 8.85 19.1 4.4 266.0 289.5" in text
    assert "1 1.98 0.493 168.7 408.8 284.9 0.856 2 1.31" in text
    assert cli("energy", "example:rc5", "--report", "r.html").code == 2


def test_the_isolation_report_shows_what_its_damping_comes_from(cli):
    assert cli("energy", "example:isolated5", "--levels", "1", "--report", "r.html").code == 0
    text = prose(Path("r.html").read_text(encoding="utf-8"))
    # ΔW = 4 × 1,250 × (1 − 0.017) × (0.45 − 0.028), and Kt = 7,900 + 0.017 × 1,250/0.028.
    assert "0.8 × 2,074/(4π × 1,153)" in text
    assert "3.33 × 1,051/(4π × 3,200)" in text  # Cv = 0.93 × 800/0.849 + 0.07 × 2,500
    assert "2π·√(3,200/8,659)" in text
    assert "a long motion also needs its own VE" in text


@pytest.mark.parametrize("model", ["example:rc5", "example:oil5", "example:isolated5", ISOLATED])
def test_the_japanese_report_leaves_no_phrase_in_english(cli, model):
    options = "--lang", "ja", "--levels", "1,3", "--cycle-factor", "2"
    assert cli("energy", model, "--report", "r.html", *options).code == 0
    text = prose(Path("r.html").read_text(encoding="utf-8"))
    allowed = f"tsuriai bilinear elastic {ts.read_model(model).name}"
    assert [word for word in re.findall(r"\b[a-z]{4,}\b", text) if word not in allowed] == []


@pytest.mark.parametrize("name", ["rc5", "isolated5"])
def test_the_legend_covers_nothing(name):
    figure = Figure(layout="constrained")
    ax = figure.subplots()
    ts.plots.demand_capacity(ax, ts.energy_method(ts.read_model(f"example:{name}")))
    figure.draw_without_rendering()
    assert ax.get_legend().get_window_extent().y0 >= ax.get_window_extent().y1
