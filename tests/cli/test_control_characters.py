"""A name that holds control characters steers no terminal, and spoils no SVG file."""

import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

NAME = "a\x1b[2J\x07\x9bb"
CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


@pytest.mark.parametrize("command", [["record"], ["spectrum"], ["verify", "model.toml"]])
@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such name of a file")
def test_names_of_records_and_models(cli, strong_part, command):
    rows = "\n".join(map(str, 20 * strong_part.acceleration))  # so strong that a warning names it
    Path("records").mkdir()
    Path("records", f"{NAME}.csv").write_text(f"acceleration [m/s2]\n{rows}\n")
    model = re.sub("(?m)^name = .*", "", cli("example", "steel9").out)
    Path("model.toml").write_text(f'name = "a\\u001b[2Jb"\n{model}', encoding="utf-8")
    outcome = cli(*command, "records", "--dt", "0.01", "--plot", "plot.svg")
    assert outcome.code == 0, outcome.err
    assert r"a\x1b[2J" in outcome.err
    ElementTree.parse("plot.svg")
    assert not CONTROL.search(outcome.out + outcome.err + Path("plot.svg").read_text("utf-8"))


def test_the_name_in_an_error(cli):
    outcome = cli("record", f"{NAME}.csv")
    assert (outcome.code, CONTROL.search(outcome.err)) == (2, None)
