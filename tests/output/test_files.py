import csv
from pathlib import Path

import h5py
import pytest
from matplotlib.figure import Figure

import tsuriai as ts
from support import same

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture(scope="module")
def result(rc5, strong_part):
    named = ts.Record(strong_part.unscaled, 0.01, "=1+1 $x^$ <b>神戸</b>", "NS")
    return ts.verify(rc5, [named, named.scaled(2)], histories=True)


def test_a_file_gives_back_the_same_objects_and_runs_again(tmp_path, result):
    ts.save(result, tmp_path / "v.h5")
    loaded = ts.load(tmp_path / "v.h5")
    assert (type(loaded), type(loaded[0]), loaded.building) == (
        type(result),
        type(result[0]),
        result.building,
    )
    assert same(loaded, result)
    assert same(loaded[1].history, result[1].history)
    assert same(ts.verify(loaded.building, loaded.records, beta=loaded.beta), result)


def test_plain_h5py_reads_the_documented_layout(tmp_path, result):
    ts.save(result, tmp_path / "v.h5")
    with h5py.File(tmp_path / "v.h5") as file:
        assert (file.attrs["format_version"], file.attrs["kind"]) == (3, "verify")
        assert file["runs/peak_drift"][1].tolist() == result[1].peak_drift.tolist()
        assert (file["runs/peak_drift"].attrs["unit"], file["runs/energy/input"].attrs["unit"]) == (
            "m",
            "kN·m",
        )
        assert file["records/scale"][:].tolist() == [1, 2]
        assert file["histories/0/drift"].shape == (len(result[0].history.time), 5)


@pytest.mark.parametrize("kind", ["run", "verify", "ida", "study"])
def test_files_of_format_1_open_whole(cli, kind):
    """These files stand for what users have stored. Never write them again."""
    loaded = ts.load(DATA / f"format-1-{kind}.h5")
    last = loaded[-1]
    record = ts.Record(loaded.records[-1].unscaled * last.scale, loaded.records[-1].dt)
    assert last.peak_drift == pytest.approx(
        ts.run(loaded.building, record, step=last.step).peak_drift
    )
    assert cli("report", DATA / f"format-1-{kind}.h5", "report.html").code == 0
    assert loaded.building.name in Path("report.html").read_text(encoding="utf-8")


def test_an_existing_file_is_replaced_only_with_force(cli):
    Path("r.h5").write_text("precious")
    command = "run", "example:oscillator", "sample:sylmar", "--out", "r.h5"
    assert (cli(*command).code, Path("r.h5").read_text()) == (2, "precious")
    assert cli(*command, "--force").code == 0
    assert (len(ts.load("r.h5")), [path.name for path in Path().iterdir()]) == (2, ["r.h5"])


def test_a_cut_or_newer_file_is_refused(tmp_path, result):
    path = tmp_path / "v.h5"
    ts.save(result, path)
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] += 1
    with pytest.raises(ts.InputError, match="upgrade"):
        ts.load(path)
    path.write_bytes(path.read_bytes()[:9000])
    with pytest.raises(ts.InputError, match="not a whole results file"):
        ts.load(path)


def test_csv_suits_excel_and_keeps_names_as_text(cli, strong_part):
    Path("=神戸.txt").write_text("\n".join(map(str, strong_part.acceleration)))
    options = "example:rc5", "=神戸.txt", "--unit", "m/s2", "--dt", "0.01"
    (run,) = cli("verify", *options, "--csv", "t.csv", "--json").json["runs"]
    assert Path("t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(Path("t.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[0]["record"], rows[1]["damper_eta"]) == ("'=神戸.txt", "")
    assert [float(row["peak_drift [m]"]) for row in rows] == [
        s["peak_drift"] for s in run["storeys"]
    ]


@pytest.mark.parametrize(
    ("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_plots_in_each_format_show_japanese(cli, kind, start):
    outcome = cli(
        "verify", "example:oscillator", "sample:sylmar", "--plot", f"p.{kind}", "--lang", "ja"
    )
    assert Path(f"p.{kind}").read_bytes().startswith(start)
    assert "Glyph" not in outcome.err


@pytest.mark.filterwarnings("error")
def test_plots_draw_the_results_on_a_given_axes(tmp_path, result):
    figure = Figure()
    profile, energy, loops, motion, spectra = figure.subplots(5)
    ts.plots.drift_profile(profile, result)
    ts.plots.energy_history(energy, result[0], lang="ja")
    ts.plots.loops(loops, result[0])
    ts.plots.record(motion, result.records[0])
    ts.plots.spectra(spectra, [ts.spectrum(result.records[0], [0.2, 0.5, 1])], site=result.building)
    figure.savefig(tmp_path / "own.png")
    lines = {line.get_label(): line.get_xdata() for line in profile.lines}
    assert lines["energy method"] == pytest.approx(1000 * result.energy_method.peak_drift)
    assert lines["limit"] == pytest.approx([17.5, 13, 13, 13, 13])
    assert (profile.get_xlabel(), energy.get_ylabel()) == ("peak drift [mm]", "エネルギー [kN·m]")


def test_results_show_a_table_in_a_notebook(result, el_centro):
    runs = ts.run_many(result.building, result.records)
    assert f"<td>{runs[0].peak_drift[0]:.4g}</td>" in runs[0]._repr_html_()
    grid = ts.oscillators(el_centro, period=[[0.5], [1]], strength=[0.1, 0.2])
    others = (
        result.energy_method,
        result.building,
        result.records[0],
        ts.cycles(result.records[:1]),
        grid,
    )
    for shown in (result, result[0], runs, *others):
        assert "<table>" in shown._repr_html_()
        assert "<b>" not in shown._repr_html_()
