"""Agency formats, on small files laid out as the agencies describe them."""

import contextlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tsuriai as ts
from support import SHARED, G, shared_cases

GAL = np.tile([120.5, -250.25, 130.0, -0.25], 10)


def _block(values, number, each):
    return "".join(
        "".join(map(number.format, values[i : i + each])) + "\n"
        for i in range(0, len(values), each)
    )


def _knet(direction="E-W", factor="1000(gal)/4000"):
    return (
        "Origin Time       2020/01/01 00:00:00\nLat.              35.0\nLong.             135.0\n"
        "Sampling Freq(Hz) 100Hz\nDuration Time(s)  0.4\n"
        f"Dir.              {direction}\nScale Factor      {factor}\n"
        "Max. Acc. (gal)   250.250\nLast Correction   2020/01/01 00:00:00\nMemo.\n"
    ) + _block(4 * GAL + 7000, "{:8.0f} ", 8)


def _peer(counts="NPTS=   40, DT=   .0100 SEC,", kind="ACCELERATION", unit="G"):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nSomewhere, 1/1/2000, Station, 090\n"
        f"{kind} TIME SERIES IN UNITS OF {unit}\n{counts}\n"
    ) + _block(GAL / 100 / G, "{:15.7E}", 5)


def _csmip_channel(number, direction):
    return (
        f"Corrected accelerogram   0000-0000   Chan  {number}: {direction}\n"
        "Peak acceleration =  -250.250    cm/sec/sec  at   0.010   sec.\n"
        "   40 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f10.5)\n"
        + _block(GAL, "{:10.5f}", 8)
        + "   40 points of veloc data equally spaced at  .010 sec, in cm/sec.  (8f10.5)\n"
        + _block(GAL / 7, "{:10.5f}", 8)
        + f"/&  ----------  End of data for channel  {number}  ----------\n"
    )


def _knet_csv(names=("N-S", "E-W", "U-D")):
    headings = ",".join(f"{name}(gal)" for name in names)
    rows = [
        f"2020/01/01 00:00:00.{i:02},{i / 100:.2f}" + f",{value - 18:.2f}" * len(names) + "\n"
        for i, value in enumerate(GAL)
    ]
    return (
        "#K-NET CSV\n#Record\n#SamplingFrequency(Hz)\n#100\n#DurationTime(s)\n#0.4\n#Offset\n"
        f"#{headings}\n#0.00,0.00,0.00\n#Time,RelativeTime(s),{headings}\n{''.join(rows)}"
    )


def _geonet_component(name):
    integers, reals = np.zeros(40, int), np.zeros(60)
    integers[33:36], reals[25] = 40, 0.01
    return (
        "Corrected accelerogram 20200101_000000_TEST GNS Science\n"
        + "Text\n" * 8
        + "Number of points    40\nInstrument corrected data at 0.010 sec intervals\nFilter\n"
        + f"Component {name}  Axis\nAcceleration:  peak  -2502.5 mm/s/s at   0.01 sec\n"
        + "Velocity:\nDisplacement:\n"
        + _block(integers, "{:8}", 10)
        + _block(reals, "{:8.4f}", 10)
        + _block(10 * GAL, "{:8.2f}", 10)
        + _block(GAL / 7, "{:8.3f}", 10) * 2
    )


def _smc(kind="2 CORRECTED ACCELEROGRAM", from_up=90):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[[12, 13, 15, 16]], reals[[1, 29, 31]] = (from_up, 90, 2, 40), (100, 130, -250.25)
    return (
        f"{kind}\n"
        + "*\n" * 10
        + _block(integers, "{:10}", 8)
        + _block(reals, "{:15.7E}", 5)
        + "| 2 comments\n|\n"
        + _block(GAL, "{:11.4E}", 8).replace("E+0", "E+").replace("E-0", "E-")
    )


def _cosmos(kind="acceleration", unit="cm/sec2(04)", volume=2, azimuth=360):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[[0, 53]], reals[[61, 63]] = (volume, azimuth), (10, -250.25)
    return (
        f"Corrected {kind}    (Format v01.20 with 13 text lines)\n"
        + "Text\n" * 12
        + " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + _block(integers, "{:8}", 10)
        + " 100 Real-header values follow on  17 lines, Format= (6F13.6)\n"
        + _block(reals, "{:13.6f}", 6)
        + '   1 Comment line(s) follow, each starting with a "|":\n| Sensor 12\n'
        + f"      40 {kind} pts, approx   0 secs, units={unit},Format=(8F9.5)\n"
        + _block(GAL, "{:9.4f}", 8)
        + f"End-of-data for Chan  1 {kind}\n"
    )


FILES = {
    "knet csv": _knet_csv(),
    "kik-net csv": _knet_csv("123456"),
    "geonet": "".join(map(_geonet_component, ("S16W", "S74E", "Up"))),
    "smc": _smc(),
    "cosmos": _cosmos() + _cosmos("velocity", "cm/sec(05)") + _cosmos(azimuth=400),
    "knet": _knet(),
    "kik-net": _knet("5", "0.25(gal)/1"),
    "peer": _peer(),
    "old peer": _peer("   40    .01000    NPTS, DT") + "  .0000000E+00  .0000000E+00\n",
    "csmip": _csmip_channel(1, "Up") + _csmip_channel(2, "360 Deg"),
    "jma": "SITE CODE= 000試験\n LAT.= 35.0\n LON.= 135.0\n"
    " SAMPLING RATE= 100Hz\n UNIT  = gal(cm/s/s)\n"
    "INITIAL TIME = 2020 01 01 00 00 00\n NS,EW,UD\n" + _block(np.repeat(GAL, 3), "{:.3f},", 3),
    "esm": "EVENT_NAME: TEST\nEVENT_ID: 0\nSAMPLING_INTERVAL_S: 0.010000\nNDATA: 40\nSTREAM: HNN\n"
    "UNITS: cm/s^2\nPGA_CM/S^2: -250.250000\nDATA_TYPE: ACCELERATION\nUSER5: \n"
    + _block(GAL, "{:f}", 1),
}


@pytest.fixture
def read(tmp_path):
    def call(text, **options):
        path = tmp_path / "any.name"
        path.write_bytes(text if isinstance(text, bytes) else text.encode("cp932"))
        return ts.read_records(path, **options)

    return call


@pytest.mark.parametrize(
    ("name", "components"),
    [
        ("knet csv", ["NS", "EW"]),
        ("kik-net csv", ["NS1", "EW1", "NS2", "EW2"]),
        ("geonet", ["S16W", "S74E"]),
        ("smc", ["090"]),
        ("cosmos", ["360"]),
        ("knet", ["EW"]),
        ("kik-net", ["EW2"]),
        ("peer", ["090"]),
        ("old peer", ["090"]),
        ("csmip", ["360"]),
        ("jma", ["NS", "EW"]),
        ("esm", ["HNN"]),
    ],
)
def test_a_format_is_known_by_its_content(read, name, components):
    records = read(FILES[name])
    assert [record.component for record in records] == components
    for record in records:
        assert record.dt == 0.01
        assert record.acceleration == pytest.approx(GAL / 100, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FILES["peer"].replace("=   40", "=   45"), "45 samples, but there are 40"),
        (FILES["knet"].replace("250.250", "280.000"), "peak of 280, but the samples reach 250.25"),
        (FILES["esm"].replace("NDATA: 40", "NDATA: 20000000"), "10,000,000"),
        (FILES["esm"].replace("ACCELERATION", "DISPLACEMENT"), "velocity or displacement"),
        (_peer(kind="VELOCITY", unit="CM/S"), "velocity or displacement"),
        (FILES["peer"].replace("1.2287580E-01", "1.22875xxE-01", 1), "line 5, column 1"),
        (FILES["csmip"][:-300], "cut off"),
        (FILES["knet csv"].replace("#0.4", "#0.5"), "50 samples, but there are 40"),
        (FILES["knet csv"].replace("#100", "#200"), "200 Hz, but the rows are 0.01 s apart"),
        (FILES["geonet"][:-81], "component 3: .* 12 lines of samples, but there are 11"),
        (FILES["geonet"].replace("-2502.5 mm", "-2702.5 mm"), "peak of 2702.5"),
        (FILES["smc"][:-81], "40 samples, but there are 32"),
        (FILES["smc"].replace("-2.5025000E+02", "-2.9E+02"), "peak of 290"),
        (FILES["cosmos"].replace("  40 acc", "  48 acc"), "48 samples, but there are 40"),
        (FILES["cosmos"].replace("-250.250000", "-350.250000"), "peak of 350.25"),
        (FILES["geonet"].replace("Corrected", "Uncorrected"), "GeoNet V1A"),
        (_smc("1 UNCORRECTED ACCELEROGRAM"), "USGS SMC file of the kind '1 UNCORRECTED"),
        (_smc("3 VELOCITY"), "velocity or displacement"),
        (_cosmos(unit="counts (50)", volume=0), "COSMOS V0 file of raw counts"),
        (_cosmos(unit="counts (50)"), "COSMOS file of raw counts"),
        (FILES["geonet"].replace("points    40", "points    50"), "both 50 and 40 samples"),
        (_cosmos("displacement", "cm(06)"), "velocity or displacement"),
    ],
)
def test_a_file_is_held_to_its_header(read, text, message):
    with pytest.raises(ts.InputError, match=message):
        read(text)


def test_smc_numbers_may_touch_without_a_sign(read):
    header = "".join(FILES["smc"].splitlines(keepends=True)[:-5])
    (record,) = read(header + _block(abs(GAL), "{:10.4E}", 8))
    assert record.acceleration == pytest.approx(abs(GAL) / 100, rel=1e-4)


def test_an_smc_vertical_is_known_by_its_angle(read):
    with pytest.warns(ts.InputWarning, match="vertical"):
        assert read(_smc(from_up=0))[0].component == "UP"


@pytest.mark.parametrize(("file", "case"), shared_cases("records/further/expected.json"))
def test_real_files_of_further_agencies(cli, file, case):
    path = SHARED / "records/further" / file
    (found,) = cli("record", path, *case["options"], "--json").json["records"]
    assert (found["samples"], found["dt"]) == (case["samples"], case["dt"])
    assert found["pga"] == pytest.approx(case["pga"], rel=1e-4)


def test_a_header_can_be_overruled(read):
    with pytest.warns(ts.InputWarning, match="45 samples"):
        assert read(FILES["peer"].replace("=   40", "=   45"), overrule=True)[0].samples == 40


@pytest.mark.parametrize("name", ["knet", "peer", "esm", "smc"])
def test_no_cut_of_a_counted_file_is_misread(read, name):
    for end in range(len(FILES[name])):
        with contextlib.suppress(ts.InputError):
            (record,) = read(FILES[name][:end])
            assert record.acceleration == pytest.approx(GAL / 100, rel=1e-7), FILES[name][:end][
                -30:
            ]


@pytest.mark.parametrize("name", FILES)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=100)
@given(data=st.data())
def test_a_garbled_file_gives_a_record_or_an_input_error(read, name, data):
    content = FILES[name].encode("cp932")
    start = data.draw(st.integers(0, 450) | st.integers(0, len(content)))
    inserted = data.draw(
        st.binary(max_size=4) | st.sampled_from([b"\n", b"0", b"-", b"e999", b"nan"])
    )
    garbled = content[:start] + inserted + content[start + data.draw(st.integers(0, 40)) :]
    with contextlib.suppress(ts.InputError):
        assert all(np.isfinite(record.acceleration).all() for record in read(garbled))


def test_a_folder_gives_its_horizontal_records(tmp_path):
    for name, text in (
        ("a.EW", _knet()),
        ("a.UD", _knet("U-D")),
        ("b.AT2", _peer()),
        ("README.md", "Hi"),
    ):
        (tmp_path / name).write_text(text)
    with pytest.warns(ts.InputWarning, match="left out"):
        assert [record.name for record in ts.read_records(tmp_path)] == ["a.EW", "b.AT2"]


def test_a_suite_mixes_units_components_and_scales(tmp_path):
    (tmp_path / "plain.txt").write_text(_block(GAL, "{}", 1))
    suite = tmp_path / "suite.toml"
    suite.write_text(
        '[[record]]\nfile = "plain.txt"\nunit = "gal"\ndt = 0.02\nscale = 2\n'
        '[[record]]\nfile = "sample:pacoima"\ncomponent = 254\npga = "400 gal"\n'
    )
    first, second = ts.read_records(suite)
    assert (first.pga, first.dt, second.pga, second.component) == (
        pytest.approx(5.005),
        0.02,
        pytest.approx(4),
        "254",
    )
    with pytest.raises(ts.InputError, match="record 1: its scale clashes with pgv="):
        ts.read_records(suite, pgv=0.5)
    suite.write_text('[[record]]\nfile = "plain.txt"\nunits = "gal"\n')
    with pytest.raises(ts.InputError, match=r"record 1: unknown key 'units'\. Did you mean 'unit'"):
        ts.read_records(suite)


def test_a_structure_s_channels_are_shown_by_place_and_its_spectra_left_out(tmp_path):
    for number, place in enumerate(["Free Field", "Roof:  Center"], 1):
        channel = _csmip_channel(number, "360 Deg").replace(
            "\nPeak", f"\nChan  {number}: 360 Deg   (Sta Chn: {number}) Location: {place}  \nPeak"
        )
        (tmp_path / f"CHAN00{number}.V2").write_text(channel)
        (tmp_path / f"CHAN00{number}.V3").write_text(
            f"Response and Fourier amplitude spectra (78 periods) for\n{channel[:60]}\n/&\n"
        )
    with pytest.warns(ts.InputWarning) as said:
        records = ts.read_records(tmp_path)
    assert [r.component for r in records] == ["360 at Free Field", "360 at Roof: Center"]
    left_out, structure = (str(w.message) for w in said if str(tmp_path) in str(w.message))
    assert "CHAN001.V3, CHAN002.V3" in left_out
    assert "ground's motion: Roof: Center." in structure


@pytest.mark.parametrize("null", [-999, -77])
def test_a_cosmos_null_is_the_file_s_own(tmp_path, null):
    line = f"Values used when parameter or data value is unknown/unspecified:  {null}, {null}.00"
    text = _cosmos().replace("Text", line, 1).replace(" 130.0000", f"{null:9.4f}", 1)
    (tmp_path / "record.v2c").write_text(text)
    with pytest.raises(ts.InputError, match=f"sample 3 is {null}, which stands for a missing"):
        ts.read_records(tmp_path / "record.v2c")
