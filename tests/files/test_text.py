"""Encodings, faults in TOML, the compiled parser, and files that cannot be written."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsuriai as ts
from tsuriai.files import blocks
from tsuriai.files.text import decode, parse_toml
from tsuriai.files.writing import write_text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("層,mass\n1,2\n", "cp932"),
        ("層,mass\n1,2\n", "euc_jp"),
        ("Tolmezzo’s station, cm/s²\n1\n", "cp1252"),
        ("école “A”, 20 °C\n1\n", "cp1252"),
    ],
)
def test_old_encodings_are_told_apart(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (r'file = "C:\Users\me\a.csv"', "backslash"),
        (r'file = "data\two.csv"', "backslash"),
        (r'records = ["a.csv", "data\new.csv"]', "backslash"),
        (r'file = "data\"', "backslash"),
        (r"file = C:\data\a.csv", "needs quotes"),
        ("mass = ２84", "'２' is a full-width"),
        ("mass ＝ 284", "'＝' is a full-width"),
        ("mass = 3．5", "'．' is a full-width"),
        ("rule = “takeda”", "quotation marks"),
        ("height = 3,5", "decimal point"),
        ("height = .5", "digit on each side"),
        ("height = 3.5 m", "need quotes"),
        ("limit_drift = 1/50", "need quotes"),
        ("p_delta = True", "small letters"),
    ],
)
def test_a_fault_in_toml_is_named_for_its_cause(line, cause):
    with pytest.raises(ts.InputError, match=cause) as refusal:
        parse_toml(f"{line}\n")
    assert "decimal" in cause or "digit" in cause or "decimal" not in str(refusal.value)


def test_backslashes_that_are_meant():
    assert parse_toml("a = 'x\\t.csv'\nb = \"x\\\\t.csv\"") == {"a": "x\\t.csv", "b": "x\\t.csv"}


def _compiled(text):
    parser = type(blocks.PARSER)()
    parser.worth_compiling = 0
    return parser.parse(f"{text}\n".encode(), 0)


@given(
    st.lists(
        st.from_regex(
            r"[-+]?([0-9]{1,12}\.?[0-9]{0,9}|\.[0-9]{1,20})([eE][-+]?[0-3]?[0-9])?", fullmatch=True
        )
    ),
    st.sampled_from([" ", "\t", "  \r\n"]),
)
def test_compiled_parsing_gives_the_bits_of_float(words, space):
    assert _compiled(space.join(words)).tobytes() == np.array([*map(float, words)]).tobytes()


def test_compiled_parsing_rounds_many_numbers_as_float_does(rng):
    values = rng.normal(size=20_000) * 10.0 ** rng.integers(-7, 8, 20_000)
    edges = ["9007199254740993", "1e22", "1e23", "-0.0", "4.9e-324", "18446744073709551617"]
    words = [f"{value:.{index % 15}E}" for index, value in enumerate(values)] + edges
    assert _compiled(" ".join(words)).tobytes() == np.array([*map(float, words)]).tobytes()


@pytest.mark.parametrize(
    "word", ["-", ".", "1e", "1.2.3", "1-2", "nan", "1e999", "1,5", "1D3", "x"]
)
def test_compiled_parsing_leaves_all_else_to_python(word):
    assert _compiled(f"1.5 {word} 2.5") is None


def test_a_file_that_excel_holds_is_refused_before_the_work(cli, monkeypatch):
    Path("out.csv").write_text("old")
    really_open = Path.open

    def open_as_windows_does(path, mode="r", *arguments, **keywords):
        if path.name == "out.csv" and set(mode) & set("+wa"):
            raise PermissionError(13, "Permission denied")
        return really_open(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", open_as_windows_does)
    outcome = cli("record", "no such record", "--csv", "out.csv", "--force")
    assert (outcome.code, "Excel" in outcome.err, Path("out.csv").read_text()) == (2, True, "old")


def test_a_file_that_excel_opens_during_the_work(tmp_path, monkeypatch):
    def refuse(path, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(ts.InputError, match="Excel"):
        write_text(tmp_path / "out.csv", "new", force=True)
    assert not list(tmp_path.iterdir())
