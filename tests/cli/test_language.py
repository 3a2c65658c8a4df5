"""--lang ja on the terminal."""

import os
import re
import subprocess
import sys
import unicodedata

import pytest

import tsuriai as ts
from tsuriai.output.tables.screen import lines_of, width_of

RECORD = "sample:sylmar --pgv 0.5"
COMMANDS = [
    "energy example:rc5 --levels 1,2",
    "energy example:isolated5 --levels 1,2",
    f"verify example:rc5 {RECORD} --details",
    f"verify example:isolated5 {RECORD}",
    "run example:oil5 sample:sylmar --pgv 3 --step 0.007",
    f"record {RECORD}",
    f"spectrum {RECORD} --periods 0.5,1 --ductility 2 --rule takeda",
    f"cycles {RECORD}",
    f"compare example:oscillator {RECORD}",
    f"ductility example:oscillator {RECORD}",
    "ida example:oscillator sample:sylmar --measure pgv --scales 0.2:1:3 --out i.h5",
    "run example:office8 sample:sylmar --pgv 0.5 --repeat 2 --gap 2",
    "energy example:office8",
    f"verify example:steel9-bare {RECORD} --as-frame",
    "strengthen example:rc5-bare sample:sylmar --pgv 0.6 --damper-drift 1/800 --out n.toml",
    f"dampers example:rc5-bare {RECORD} --drift 1/200",
    "select sample:sylmar --model example:rc5 --max-scale 100",
    "fatigue beam --detail scallop --span 6 --yield-strength 325",
]
# What stays as it is typed: flags, keys, sources, and the names that come with the examples.
TYPED = (
    r"--[a-z-]+( [a-z]+)?|\w+_\w+|\w+:[\w-]+|sylmar-\d+|\b(kine|rad|heq)\b|fit pushover|\w+\.[\w.]+"
    r"|tsuriai \w+"
)


def english(text):
    return re.findall(r"\b[a-z]{3,}\b", re.sub(TYPED, " ", text, flags=re.ASCII), re.ASCII)


@pytest.mark.parametrize("command", COMMANDS)
def test_no_english_is_left(cli, command):
    done = cli(*command.split(), "--lang", "ja")
    assert done.code == 0, done.err
    model = command.split()[1]
    name = ts.read_model(model).name if model.startswith("example:") else "\0"
    assert english((done.out + done.err).replace(name, "")) == []


def test_the_variable_sets_the_language_and_the_flag_overrules_it(cli, monkeypatch):
    monkeypatch.setenv("TSURIAI_LANG", "ja")
    assert "検定比" in cli("energy", "example:rc5").out
    assert "検定比" not in cli("energy", "example:rc5", "--lang", "en").out


def test_json_and_csv_stay_as_they_are(cli, tmp_path):
    command = f"verify example:rc5 {RECORD} --json".split()
    assert (
        cli(*command, "--lang", "ja", "--csv", "j.csv").json == cli(*command, "--csv", "e.csv").json
    )
    assert (tmp_path / "j.csv").read_bytes() == (tmp_path / "e.csv").read_bytes()


def last_table(lines):
    rule = max(i for i, line in enumerate(lines) if line and set(line) <= set("─-"))
    return lines[rule - 1 : rule + 6]


def test_tables_are_aligned_for_wide_characters(cli):
    table = last_table(cli("energy", "example:rc5", "--lang", "ja").out.splitlines())
    widths = {sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in line) for line in table}
    assert len(widths) == 1


def test_cp932_is_whole_and_aligned_by_its_bytes():
    command = [sys.executable, "-m", "tsuriai", "energy", "example:rc5", "--lang", "ja"]
    env = os.environ | {"PYTHONIOENCODING": "cp932"}
    text = subprocess.run(command, env=env, capture_output=True, check=True).stdout.decode("cp932")
    assert "エネルギー法の検定をすべて満足する。" in text
    assert not re.search(r"\\|\?", text)
    assert len({len(line.encode("cp932")) for line in last_table(text.splitlines())}) == 1


@pytest.mark.parametrize("width", range(20, 26))
def test_japanese_prose_fills_its_lines_and_none_starts_with_a_stop(width):
    prose = "層間変形は、限界値（1/100）を超える。" * 4
    lines = lines_of([prose], width)
    assert "".join(lines) == prose
    assert all(width - 11 <= width_of(line) <= width for line in lines[:-1])
    assert not any(line[0] in "、。）" or line[-1] == "（" for line in lines)
