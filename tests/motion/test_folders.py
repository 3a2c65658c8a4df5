"""Folders and archives of records."""

import gzip
import io
import os
import sys
import tarfile
import warnings
import zipfile

import numpy as np
import pytest

import tsuriai as ts
from tsuriai.base import limits
from tsuriai.files.blocks import PARSER
from tsuriai.motion.options import RecordOptions
from tsuriai.motion.reading import Reader

CHANNELS = {"NS1": 1, "EW1": 2, "UD1": 3, "NS2": 4, "EW2": 5, "UD2": 6}
TABLE = b"time [s],NS [gal]\n0,1\n0.01,-2\n0.02,1\n"


def _kik_net(channel):
    """Return a file whose peak in gal is its channel's number."""
    return (
        "Origin Time       2020/01/01 00:00:00\nLat.              35.0\n"
        f"Sampling Freq(Hz) 100Hz\nDuration Time(s)  1\nDir.              {channel}\n"
        f"Scale Factor      {channel}(gal)/100\nMax. Acc. (gal)   {channel}.000\nMemo.\n"
        + "  107  -93\n"
        * 50
    ).encode()


STATION = {f"TEST01.{name}": _kik_net(channel) for name, channel in CHANNELS.items()}


def test_a_number_that_chooses_a_vertical_is_warned_of(tmp_path):
    for name in ("TEST01.NS2", "TEST01.UD2"):
        (tmp_path / name).write_bytes(STATION[name])
    with pytest.warns(ts.InputWarning, match=r"component 1 is vertical in TEST01\.UD2;"):
        ts.read_records(tmp_path, component=1)


def _peer(values):
    rows = ("".join(f"{v:15.7E}" for v in values[i : i + 5]) for i in range(0, len(values), 5))
    header = ["PEER", "Test, 090", "ACCELERATION IN UNITS OF G", f"NPTS= {len(values)}, DT= .01"]
    return "\r\n".join([*header, *rows, ""]).encode()


def _tar(files, mode="w:gz"):
    raw = io.BytesIO()
    with tarfile.open(fileobj=raw, mode=mode) as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return raw.getvalue()


def _zip(files):
    raw = io.BytesIO()
    with zipfile.ZipFile(raw, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return raw.getvalue()


@pytest.fixture
def read(tmp_path):
    """Read an archive's bytes, or a folder of these files."""

    def call(content, **options):
        files = content if isinstance(content, dict) else {"archive": content}
        for name, raw in files.items():
            (tmp_path / name).write_bytes(raw)
        return ts.read_records(tmp_path if files is content else tmp_path / "archive", **options)

    return call


EXTRAS = {
    "plot.ps.gz": gzip.compress(b"%!PS-Adobe"),
    "TEST01.kwin": b"\x0a\x02\0\0",
    "notes.txt": "2020 年の記録\n".encode("cp932"),
    "picture": b"\x89PNG\0\0",
    "velocity.csv": TABLE.replace(b"gal", b"cm/s"),
    "__MACOSX/._TEST01.NS2": b"\0\5",
}
FORMS = {
    "folder": STATION,
    "zip": _zip(STATION | EXTRAS),
    "tar": _tar({f"./{name}": raw for name, raw in STATION.items()}, "w"),
    "tar.xz": _tar(STATION, "w:xz"),
    "tar.gz in tar": _tar({"kik.tar.gz": _tar(STATION), "img.tar.gz": _tar(EXTRAS)}, "w"),
    "tar.bz2 in zip": _zip({"a/b.tar.bz2": _tar(STATION, "w:bz2")}),
    "tar.gz in a folder": {"kik.tar.gz": _tar(STATION | EXTRAS)},
}


@pytest.mark.parametrize("form", FORMS)
def test_borehole_and_surface_are_not_mixed_unannounced(read, form):
    with pytest.warns(ts.InputWarning, match="mixes KiK-net's borehole"):
        records = read(FORMS[form])
    assert [r.name for r in records] == ["TEST01.EW1", "TEST01.EW2", "TEST01.NS1", "TEST01.NS2"]
    assert [r.pga for r in records] == pytest.approx([0.02, 0.05, 0.01, 0.04])


@pytest.mark.filterwarnings("error::tsuriai.InputWarning")
@pytest.mark.parametrize("form", ["folder", "tar"])
@pytest.mark.parametrize(
    ("wanted", "found"),
    [("ns2", ["NS2"]), ("UD1", ["UD1"]), ("surface", ["EW2", "NS2"]), ("地中", ["EW1", "NS1"])],
)
def test_component_chooses_among_files(read, form, wanted, found):
    assert [record.component for record in read(FORMS[form], component=wanted)] == found


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (STATION, {"component": "X"}, "no component is called 'X'; choose among EW1, EW2, NS1"),
        (_zip({"a/cut.NS2": _kik_net(4)[:-11]}), {}, "a/cut.NS2: .* 100 samples, but there are 98"),
        (_zip({"cut.NS2": _kik_net(4)[:90]} | STATION), {}, "cut.NS2: the header has no"),
        (_zip({"bare.txt": b"1.5\n" * 40} | STATION), {}, "bare.txt: .* does not state its unit"),
        (_zip(EXTRAS), {}, "holds no horizontal record"),
        (_zip(STATION)[:-30], {}, "zip archive cannot be read"),
        (_tar(STATION)[:-30], {}, "gzip archive cannot be read"),
        (_tar(STATION, "w")[:3072], {}, "tar archive cannot be read"),
    ],
    ids=range(8),
)
def test_a_fault_names_the_file_within(read, content, options, message):
    with pytest.raises(ts.InputError, match=message):
        read(content, **options)


def test_the_limit_holds_for_all_that_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1_000_000)
    inner = _tar({"zeros.md": bytes(600_000), "a.csv": TABLE})
    assert len(read(_zip({"a.tgz": inner}))) == 1
    with pytest.raises(ts.InputError, match="unpacks past the limit of 1 MB"):
        read(_zip({"a.tgz": inner, "b.tgz": inner}))


def test_one_compressed_file_and_files_of_one_name(read):
    assert read(gzip.compress(TABLE))[0].pga == 0.02
    assert [r.name for r in read(_zip({"a/x": TABLE, "b/x": TABLE}))] == ["a/x", "b/x"]


def test_shift_jis_names_in_a_zip(read):
    raw = _zip({"abcd.csv": TABLE}).replace(b"abcd", "神戸".encode("cp932"))
    assert read(raw)[0].name == "神戸.csv"


@pytest.mark.skipif(sys.platform != "linux", reason="only here can a name be any bytes")
def test_a_name_that_cannot_be_decoded(read):
    names = [os.fsdecode(raw) for raw in ("神戸.csv".encode("cp932"), b"\x81.csv")]
    records = read(dict.fromkeys(names, TABLE))
    assert sorted(record.name for record in records) == ["?.csv", "神戸.csv"]


@pytest.fixture
def many(tmp_path, rng, monkeypatch):
    """The samples in g of a folder's 50 files, most of which are parsed in compiled code."""
    monkeypatch.setattr(PARSER, "worth_compiling", 20_000)
    monkeypatch.setattr(PARSER, "offered", 0)
    monkeypatch.setattr(PARSER, "is_loaded", False)
    waves = np.diff(rng.normal(0, 0.1, (50, 301))) * np.hanning(300)
    waves[:, 0] = 1.2345678e-31
    for number, wave in enumerate(waves):
        (tmp_path / f"{number:02}.AT2").write_bytes(_peer(wave))
    return [[float(f"{value:.7E}") for value in wave] for wave in waves]


def test_a_large_folder_gives_the_same_bits_in_order(tmp_path, many):
    reader, steps = Reader(), []
    reader.progress = lambda done, due: steps.append((done, due))
    records = reader.read(tmp_path, RecordOptions())
    assert PARSER.is_loaded
    assert np.array_equal([record.unscaled for record in records], np.multiply(many, 9.80665))
    assert steps == [(done, 50) for done in range(1, 51)]


def test_faults_and_warnings_come_in_the_order_of_the_files(tmp_path, many):
    for number in (47, 20, 35):
        path = tmp_path / f"{number}.AT2"
        path.write_bytes(path.read_bytes().replace(b"NPTS= 300", b"NPTS= 305"))
    with pytest.raises(ts.InputError, match=r"20\.AT2: the header states 305"):
        ts.read_records(tmp_path)
    with warnings.catch_warnings(record=True, action="always") as said:
        ts.read_records(tmp_path, overrule=True)
    assert [str(warning.message)[:2] for warning in said] == ["20", "35", "47"]
    (tmp_path / "19.AT2").write_bytes(_peer(many[19]).replace(b"E-31", b"E-3x"))
    with pytest.raises(ts.InputError, match=r"19\.AT2, line 5, column 1"):
        ts.read_records(tmp_path)
