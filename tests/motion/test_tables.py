"""Record tables in every dialect."""

import contextlib

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tsuriai as ts
from support import G

GAL = np.round(300 * np.sin(np.arange(60) * 1.7 + 0.4) * np.cos(np.arange(60) / 7), 3)
ROWS = "".join(f"{i / 100:.2f},{value}\n" for i, value in enumerate(GAL))
ONE = "".join(f"{value}\n" for value in GAL)
reuses_folder = settings(
    suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=300
)


@pytest.fixture
def read(tmp_path):
    def call(content, **options):
        path = tmp_path / "record.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ts.read_record(path, **options)

    return call


@reuses_folder
@given(
    marks=st.sampled_from([", .", ",.", ";.", ";,", "\t.", "\t,", " .", "   .", " ,"]),
    number=st.sampled_from(["{:.3f}", "{:.6E}", "D", "{:+.3f}", "{:10.3f}"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932", "euc_jp"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    heading=st.sampled_from(
        [None, ("time[s]", "acc[gal]"), ("時間(s)", "加速度(gal)"), ("t", "NS (cm/s/s)")]
    ),
    titles=st.sampled_from([[], ["A record of 1995, site 12", ""], ["# note", "Max: 300 gal"]]),
    clock=st.sampled_from([(0, 0.01), (29, 0.02), (-1, 0.005), (0, 1 / 128)]),
    blank=st.none() | st.integers(1, 60),
    last=st.booleans(),
)
def test_any_dialect_reads_back(
    read, marks, number, encoding, ending, heading, titles, clock, blank, last
):
    delimiter, point = marks[:-1], marks[-1]

    def cell(value):
        text = f"{value:.6E}".replace("E", "D") if number == "D" else number.format(value)
        return text.replace(".", point)

    times = [f"{clock[0] + i * clock[1]:.3f}".replace(".", point) for i in range(len(GAL))]
    lines = [f"{time}{delimiter}{cell(value)}" for time, value in zip(times, GAL, strict=True)]
    if blank:
        lines.insert(blank, "")
    lines = titles + ([delimiter.join(heading)] if heading else []) + lines
    text = ending.join(lines) + ending * last
    record = read(text.encode(encoding), **({} if heading else {"unit": "gal"}))
    assert record.acceleration == pytest.approx(GAL / 100, rel=1e-12)
    assert record.dt == clock[1]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ONE, {"unit": "gal", "dt": 0.01}),
        (ONE.replace(".", ","), {"unit": "gal", "dt": 0.01}),
        ('El Centro\n""\nacc (gal)\n' + ONE, {"dt": 0.01}),
        ("Unit: gal\ndt = 0.01 s\nNPTS = 60\n" + ONE, {}),
        ("time,NS\ns,cm/s²\n" + ROWS, {}),
        ("time_s,acc_cm_s2\n" + ROWS, {}),
        ("t (s),a (cm/s²)\n".encode("cp1252") + ROWS.encode(), {}),
        ("Time [s],NS [gal],UD [gal]\n" + ROWS.replace("\n", ",\n"), {}),
        ("Time [s],NS [gal],note\n" + ROWS.replace("\n", ",fine\n"), {}),
        ("t [s],a [gal],v [cm/s]\n" + ROWS.replace("\n", ",1.5\n"), {}),
        (
            "t[s];UD[gal];NS[gal]\n"
            + "".join(f"{i / 100};1,25;{a}\n".replace(".", ",", 1) for i, a in enumerate(GAL)),
            {},
        ),
        (
            "No.,time [ms],acc [gal]\n"
            + "".join(f"{i + 1},{10 * i},{a}\n" for i, a in enumerate(GAL)),
            {},
        ),
        ("".join(f"{i + 1} {a}\n" for i, a in enumerate(GAL)), {"unit": "gal", "dt": 0.01}),
        ("".join(f'"{i / 100}","{a}"\n' for i, a in enumerate(GAL)), {"unit": "gal"}),
        ("```csv\n" + ROWS.replace("-", "−") + "```\n", {"unit": "gal"}),
        ("time [s],acc [g]\n" + ROWS, {"unit": "gal", "overrule": True}),
    ],
)
def test_other_ways_of_saving(read, text, options):
    record = read(text, **options)
    assert record.acceleration == pytest.approx(GAL / 100)
    assert record.dt == pytest.approx(0.01)


@pytest.mark.parametrize(("number", "shift"), [("{:8.3f}", 0), ("{:8.3f}", 2000), ("{:13.6E}", 0)])
def test_values_that_run_on_and_touch(read, number, shift):
    values = GAL + shift
    lines = ["".join(map(number.format, values[i : i + 8])) for i in range(0, 60, 8)]
    record = read("\n".join(lines) + "\n", unit="gal", dt=0.01, wrapped=True)
    assert record.acceleration == pytest.approx(values / 100)


@pytest.mark.parametrize(("rate", "digits"), [(128, 3), (200, 2), (60, 3), (256, 3)])
def test_coarsely_printed_time(read, rate, digits):
    text = "".join(f"{i / rate:.{digits}f},{np.sin(i):.4f}\n" for i in range(3000))
    assert read(text, unit="gal").dt == 1 / rate


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["観測記録"],
        [],
        [None, "時間(s)", "NS(G)"],
        *([None, i / 50, a] for i, a in enumerate(GAL / 1000)),
    ):
        book.active.append(row)
    book.save(tmp_path / "record.xlsx")
    record = ts.read_record(tmp_path / "record.xlsx")
    assert (record.dt, record.component) == (0.02, "NS")
    assert record.acceleration == pytest.approx(GAL / 1000 * G)


def _with_line(number, line):
    lines = ROWS.splitlines()
    lines[number - 1 : number] = [line] if line else []
    return "t [s],a [gal]\n" + "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("time,acc\n", {}, "no line of numbers"),
        (ROWS, {}, "does not state its unit"),
        (ONE, {"unit": "gal"}, "sampling interval"),
        (ROWS, {"unit": "furlong"}, "no unit of acceleration"),
        (ROWS, {"unit": "gal", "dt": 0.02}, "contradicts the file's 0.01"),
        (_with_line(1, "0,1"), {"unit": "g"}, "contradicts the file's gal"),
        (_with_line(30, None), {}, "line 31: time goes from 0.28 to 0.3, a gap"),
        (_with_line(30, "0.2,1"), {}, "line 31: .* step back"),
        (_with_line(30, "0.29,"), {}, "line 31, column 2: the cell is empty"),
        (_with_line(30, "0.29,NaN"), {}, "line 31, column 2: 'NaN'"),
        (_with_line(30, "1e308,1"), {}, "line 31, column 1: 1e.308 is too large"),
        (_with_line(1, "0,#N/A"), {}, "line 2, column 2"),
        (_with_line(1, "about 0,1.5"), {}, "line 2, column 1"),
        (_with_line(60, "0.59"), {}, "cut off"),
        ("acc (gal)\nabout 1.5\n" + ONE, {"dt": 0.01}, "line 2"),
        ("t [s],NS [gal],EW [gal]\n" + ROWS.replace("\n", ",1.5 gal\n"), {}, "column 3"),
        ("".join(f"{a:.4E}\n" for a in GAL)[:-2], {"unit": "gal", "dt": 0.01}, "inside its last"),
        ("t [s],v [cm/s]\n" + ROWS, {"unit": "gal"}, "velocity or displacement"),
        ("時間,変位\n" + ROWS, {"unit": "gal"}, "velocity or displacement"),
        ("t [s],a [0.1gal]\n" + ROWS, {}, "states a multiplier"),
        ("samples: 61\n" + ROWS, {"unit": "gal"}, "61 samples, but there are 60"),
        ("70\n" + ONE.replace("\n", "e-3\n"), {"unit": "g", "dt": 0.01}, "number of samples"),
        ("70 0.01\n" + ONE, {"unit": "gal", "dt": 0.01}, "line 1"),
        (ONE.replace("\n", ",2.5,-1\n"), {"unit": "gal", "dt": 0.01}, "choose component="),
        (ROWS, {"unit": "gal", "component": "EW"}, "no single component"),
        (ROWS, {"unit": "gal", "pgv": 50}, "kine"),
        (ROWS, {"unit": "gal", "pgv": 0.5, "scale": 2}, "only one of"),
        (b"\x1f\x8b\x08\0", {}, "gzip"),
        ("Uncorrected Accelerogram Data\n" + ROWS, {}, "CSMIP V1.*use its V2"),
    ],
)
def test_faults_are_named(read, text, options, message):
    with pytest.raises(ts.InputError, match=message):
        read(text, **options)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(501_000_000)
    with pytest.raises(ts.InputError, match="500 MB"):
        ts.read_record(tmp_path / "big.csv")


def test_too_many_samples_are_refused(read):
    with pytest.raises(ts.InputError, match="10,000,000"):
        read("1\n" * 10_000_001, unit="gal", dt=0.01)


@reuses_folder
@given(content=st.binary(max_size=200) | st.text('0123456789.,;-+eED \t\n"#', max_size=120))
def test_any_content_gives_a_record_or_an_input_error(read, content):
    with contextlib.suppress(ts.InputError):
        assert np.isfinite(read(content, unit="gal", dt=0.01, overrule=True).acceleration).all()
