"""tsuriai pushover, and energy on a frame of members."""

from pathlib import Path

import pytest

import tsuriai as ts
from support import python


def test_the_written_shear_model_gives_the_frames_own_check(cli):
    found = cli("pushover", "example:office8", "--out", "springs.toml", "--json").json
    second = found["storeys"][1]
    assert len(second["drift"]) == len(second["shear"]) == len(second["damper_shear"])
    assert set(second["frame"]["by_motion"]) == {"near-fault", "long-duration"}
    assert (found["hinges"][0]["member"], found["hinges"][0]["storey"]) == ("beam", 2)
    for options in ([], ["--cycle-factor", "1.5"], ["--cycle-factor", "2.3"]):
        frame, springs = (
            cli("energy", model, *options, "--json").json
            for model in ("example:office8", "springs.toml")
        )
        assert frame["storeys"] == springs["storeys"]


def test_the_curves_go_back_into_fit_pushover(cli):
    cli("pushover", "example:office8", "--csv", "curves.csv")
    storeys = ts.pushover(ts.read_model("example:office8")).storeys
    limits = [storey.limit_drift for storey in storeys]
    fits = ts.fit_pushover("curves.csv", mass=650, height=4, limit_drift=limits).storeys
    forces = [storey.frame.yield_force for storey in storeys]
    assert [fit.frame.yield_force for fit in fits] == pytest.approx(forces, rel=0.01)


@pytest.mark.parametrize("command", ["pushover", "energy"])
def test_the_report_shows_what_sets_each_limit(cli, command):
    cli(command, "example:office8", "--report", "page.html", "--lang", "ja")
    assert "構面 2、第 2 スパン：2G4" in Path("page.html").read_text(encoding="utf-8")


def test_a_frames_energy_method_needs_no_compiler():
    code = "import sys, tsuriai as ts; ts.energy_method(ts.read_model('example:office8'))"
    assert python(f"{code}; print('numba' in sys.modules)").stdout.strip() == "False"
