"""What stands around a table's samples: numbers, words, rows of headings, card numbers."""

import numpy as np
import pytest

import tsuriai as ts

STEPS = np.arange(200)
GAL = np.round(150 * np.sin(0.31 * STEPS) * np.sin(np.pi * STEPS / 200) ** 2 + 0.04, 2)
PEAK = f"{np.abs(GAL).max():.3f}"
ONE = "".join(f"{value}\n" for value in GAL)
FIXED = "".join(f"{value:12.4E}\n" for value in GAL)
TWO = "".join(f"{step / 100} {value}\n" for step, value in enumerate(GAL))
CSV = TWO.replace(" ", ",")
PAIRS = "".join(f"{n / 100:7.2f}{a:9.2f}" + "\n" * (n % 3 == 2) for n, a in enumerate(GAL)) + "\n"
GIVEN = {"unit": "gal", "dt": 0.01}
WRAPPED = GIVEN | {"wrapped": True}


def _deck(each, label=lambda line: "", values=GAL, width=None):
    rows = ["".join(f"{v:7.2f}" for v in values[i : i + each]) for i in range(0, len(values), each)]
    return "".join(f"{row:{width or 7 * each}}{label(n)}\n" for n, row in enumerate(rows, 1))


@pytest.fixture
def read(tmp_path):
    def call(text, **options):
        (tmp_path / "record.dat").write_text(text, encoding="utf-8")
        return ts.read_records(tmp_path / "record.dat", **options)

    return call


def _is_the_wave(records, dt=0.01):
    return all(r.dt == dt and r.acceleration == pytest.approx(GAL / 100) for r in records)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("200\n" + ONE, GIVEN),
        ("200\n0.01\n" + ONE, {"unit": "gal"}),
        ("0.01\n200\n" + ONE, {"unit": "gal"}),
        (f"SITE A\n{PEAK}\n0.01\n200\n" + ONE, GIVEN),
        (f"200\n0.01\n{PEAK}\n" + ONE, GIVEN),
        ("200\n2.0\n0.01\n" + ONE, GIVEN),  # with its duration
        ("200 0.01\n" + ONE, {"unit": "gal"}),
        ("200,0.01\n" + ONE, {"unit": "gal"}),
        (f"0.01 200 {PEAK}\n" + TWO, {"unit": "gal"}),
        ("200 0.01\n" + TWO, {"unit": "gal"}),
        ("200   0.01\n" + CSV, {"unit": "gal"}),
        ("200\n" + CSV, {"unit": "gal"}),
        ("200,0.01\ntime [s],NS [gal]\n" + CSV, {}),
        ("acc [gal]\n200\n" + ONE, {"dt": 0.01}),
        ("200 ! points\n0.01 ! dt\n" + ONE, {"unit": "gal"}),
        ("NPTS,DT\n200,0.01\n" + ONE, {"unit": "gal"}),
        ("0.01\n" + FIXED, {"unit": "gal"}),
        ("200 0.01\n" + _deck(8), {"unit": "gal", "wrapped": True}),
        ("200\n0.01\n" + _deck(7), {"unit": "gal", "wrapped": True}),
        ("200 0.01\n" + _deck(7, values=[*GAL, 0, 0, 0]), WRAPPED),
        (f"時間(s),NS(gal)\n最大値,{PEAK}\n" + CSV, {}),
        ("時間〔s〕,NS【gal】\n" + CSV + f"最大値,{PEAK}\n※ 基線補正済み\n", {}),
        ('"時間\n(s)","加速度\n(gal)"\n' + CSV, {}),
        ("time,NS\n単位,gal\n" + CSV, {}),
        (ONE + "END\n", GIVEN),
        ("時間(s),NS(gal)\n" + CSV + "注) 基線補正済み\n", {}),
        ("時間(s),NS(gal),備考\n" + CSV.replace("\n", ",開始\n", 1), {}),
        (CSV.replace("\n", f",,最大値,{PEAK}\n", 1), {"unit": "gal"}),
        ("積分時間刻み 0.002\nデータ時間刻み 0.01\n" + ONE, GIVEN),
        ("積分時間刻み 0.002\nデータ時間刻み 0.01\n" + TWO, {"unit": "gal"}),
        (PAIRS, {"unit": "gal"}),
    ],
)
def test_a_header_is_no_sample(read, text, options):
    assert _is_the_wave(read(text, **options))


@pytest.mark.parametrize(
    "line",
    [
        'DT="0.01"',
        "dt: 10 ms",
        "DT(sec) 0.01",
        "delta_t = 1/100 s",
        "SAMPLING INTERVAL (sec) : 0.01",
        "Sampling period [ms]\t10",
        "Interval: 0.01",
        "TimeStep,0.01",
        "SampleRate(Hz),100",
        "SampleRate(Hz)\n100",
        "# sampling_rate = 100.0",
        "Sampling Freq(Hz) 100Hz",
        "Sampling rate: 0.01 s",
        "100 samples per second",
        "200 points equally spaced at .010 sec",
        "data at 0.01 sec intervals",
        "時間刻み　０．０１秒",
        "時間刻み(s),0.01",
        "刻み時間：0.01",
        "⊿t=0.01sec",
        "サンプリング周波数：100Hz",
        "サンプリング間隔 10msec",
        "100Hzサンプリング",
        "時間刻み(DT) = 0.01",
        "DT= 1.0D-02",
        "Sampling interval ..... 0.01",
        "sampling interval in seconds: 0.01",
        "Time step of record: 0.01",
        "Sampling rate (samples/s): 100",
        "SamplesPerSecond=100",
        "STEP=0.01",
        "100 Hz",
    ],
)
def test_an_interval_in_words_is_read_and_not_contradicted(read, line):
    assert _is_the_wave(read(f"{line}\n{ONE}", unit="gal"))
    with pytest.raises(ts.InputError, match=r"dt=0\.02 contradicts the file's 0\.01 s"):
        read(f"{line}\n{ONE}", unit="gal", dt=0.02)


@pytest.mark.parametrize(
    "line", ["Frequency range: 0.1-30.0 Hz", "Sampling time: 60 s", "Sampling start 1995/01/17"]
)
def test_other_figures_are_no_interval(read, line):
    assert _is_the_wave(read(f"{line}\n{ONE}", unit="gal", dt=0.02), dt=0.02)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (f"{PEAK}\n" + ONE, GIVEN, "line 1: .* a header's peak"),
        (f"0.01\n{PEAK}\n" + ONE, GIVEN, "line 2: .* a header's peak"),
        ("250\n0.01\n" + ONE, GIVEN, "line 1: 250 seems"),
        ("1940\n" + ONE, GIVEN, "line 1: 1940 seems"),
        ("198\n" + ONE, GIVEN, "by the count of 198"),
        ("200\n0.02\n" + ONE, GIVEN, "dt=0.01 contradicts the file's 0.02"),
        ("200 0.02\n" + TWO, {"unit": "gal"}, "interval of 0.02 s, but the time column 0.01"),
        ("250 0.01\n" + TWO, {"unit": "gal"}, "step back"),
        (TWO, WRAPPED, "column 1 is a time"),
        (TWO.replace("\n", " 1.5\n"), WRAPPED, "column 1 is a time"),
        ("".join(f"{a} {i / 100}\n" for i, a in enumerate(GAL)), WRAPPED, "column 2 is a time"),
        ("積分時間刻み 0.002\n時間刻み 0.01\n" + ONE, {"unit": "gal"}, "intervals 0.002 and 0.01"),
        (_deck(8), GIVEN | {"component": 1}, "run on from line to line, so a column is no"),
        ("".join(f"{a} {-0.7 * a:.2f} {0.2 * a:.2f}\n" for a in GAL), WRAPPED, "smooth down each"),
        (_deck(8, lambda n: f"{50 - n:8}"), WRAPPED, "column 9 is a time or a count"),
        ("NS EW\n" + _deck(2).replace("-", " "), WRAPPED, "headed as components"),
        (_deck(10, lambda n: f"{n + (n > 7):10}"), WRAPPED, "line 8: .* 9 follows 7"),
        ("速度(cm/s)\nNS,EW\n" + ONE.replace("\n", ",1\n"), GIVEN, "velocity"),
        (",,加速度,,速度\nt,NS,EW,NS,EW\n" + CSV.replace("\n", ",1,2,3\n"), GIVEN, "same heading"),
    ],
)
def test_what_is_not_clear_is_refused(read, text, options, message):
    with pytest.raises(ts.InputError, match=message):
        read(text, **options)


def test_a_first_sample_that_equals_the_interval_is_kept_with_a_warning(read):
    with pytest.warns(ts.InputWarning, match="0.01, is read as a sample"):
        assert read("0.01\n" + ONE, **GIVEN)[0].samples == 201


def test_wrapped_is_not_recommended_beside_a_time_column(read):
    for text in (TWO.replace("\n", " 1.5\n"), TWO + "2.0\n"):
        with pytest.raises(ts.InputError) as refusal:
            read(text, unit="gal")
        assert "wrapped=" not in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        _deck(10, lambda n: f"{n:10}"),
        _deck(9, lambda n: f"{10 * n:6}"),  # its last line is short
        _deck(9, lambda n: f"SITE{n:04}", width=72),
        _deck(8, lambda n: f"  NS {n:3}"),
        "200 0.01\n" + _deck(9, lambda n: f"{n:8}", width=72),
    ],
)
def test_the_numbers_of_cards_are_taken_off(read, text):
    assert _is_the_wave(read(text, **WRAPPED))


@pytest.mark.parametrize(
    ("headings", "order"),
    [
        (",加速度(gal),,速度(cm/s),\n時間(s),NS,EW,NS,EW", "aavv"),
        ("time [s],velocity [cm/s],,acceleration [gal],\n,NS,EW,NS,EW", "vvaa"),
        (",加速度,,速度,\n時間,NS,EW,NS,EW\ns,gal,gal,cm/s,cm/s", "aavv"),
        ("時間,加速度,,速度,\n,NS,EW,NS,EW\ns,gal,,cm/s,", "aavv"),
        ("単位: gal\n,加速度,,変位,\n時間,NS,EW,NS,EW", "aavv"),
        (",NS,,EW,\ntime,acc [gal],vel [cm/s],acc [gal],vel [cm/s]", "avav"),
    ],
)
def test_headings_of_several_rows(read, headings, order):
    rows = "".join(
        f"{i / 100}," + ",".join(str(a if kind == "a" else 1.5) for kind in order) + "\n"
        for i, a in enumerate(GAL)
    )
    records = read(f"{headings}\n{rows}")
    assert [record.component for record in records] == ["NS", "EW"]
    assert _is_the_wave(records)


def test_a_shorter_component_among_aligned_columns(read):
    rows = [f"{i / 100:6.2f}{f'{-a:.2f}' * (i < 50):>9}{a:9.2f}\n" for i, a in enumerate(GAL)]
    short, whole = read("time EW(gal) NS(gal)\n" + "".join(rows))
    assert short.acceleration == pytest.approx(-GAL[:50] / 100)
    assert _is_the_wave([whole])


def test_a_component_that_is_one_sample_short(read):
    rows = [f"{i / 100},{a},{a if i < 199 else ''}\n" for i, a in enumerate(GAL)]
    text = "t,NS(gal),EW(gal)\n" + "".join(rows)
    assert [record.samples for record in read(text)] == [200, 199]
    with pytest.raises(ts.InputError, match="cut off"):
        read(text.rstrip())


def test_a_k_net_csv_without_its_header_still_loses_its_offset(read):
    rows = [f"2001/01/01 00:00:{i / 100:05.2f},{i / 100},{a + 18:.2f}\n" for i, a in enumerate(GAL)]
    (record,) = read("#Time,RelativeTime(s),N-S(gal)\n" + "".join(rows))
    assert record.acceleration == pytest.approx((GAL - GAL.mean()) / 100)


@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_components_of_unequal_length_and_interval(read, delimiter):
    rows = [
        [i / 50, a, i / 100, a, a] if i < 30 else ["", "", i / 100, a, a if i < 120 else ""]
        for i, a in enumerate(GAL)
    ]
    lines = [["t1 [s]", "X [gal]", "t2 [s]", "NS [gal]", "EW [gal]"], *rows]
    records = read("".join(delimiter.join(map(str, line)) + "\n" for line in lines))
    assert [(r.samples, r.dt) for r in records] == [(30, 0.02), (200, 0.01), (120, 0.01)]
    assert records[2].acceleration == pytest.approx(GAL[:120] / 100)
