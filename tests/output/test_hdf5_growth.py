"""Files of every format version open whole. Those in tests/data are never written again."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pytest

import tsuriai as ts
from support import same
from tsuriai.base.batches import declarations, without_rows
from tsuriai.base.results import FloatArray, Result, Rows, Verdicts, by_event, by_storey, value
from tsuriai.output.documents import document, flat_rows
from tsuriai.output.hdf5_fields import FieldReader, write_fields

DATA = Path(__file__).parents[1] / "data"
FILES = [(version, kind) for version in (1, 2, 3) for kind in ("run", "verify", "ida", "study")]


@pytest.mark.parametrize(("version", "kind"), [*FILES, (3, "list")])
def test_every_stored_number_comes_back_and_can_be_saved_again(tmp_path, version, kind):
    path = DATA / f"format-{version}-{kind}.h5"
    loaded, names = ts.load(path), []
    with h5py.File(path) as file:
        assert file.attrs["format_version"] == version
        file["runs"].visit(names.append)
        for name in names:
            stored = file["runs"][name]
            if isinstance(stored, h5py.Dataset) and stored.dtype.kind != "O":
                np.testing.assert_array_equal(loaded.column(name), stored[()])
    ts.save(loaded, tmp_path / "again.h5")
    assert same(ts.load(tmp_path / "again.h5"), loaded)


def test_format_3_holds_ends_events_and_results_other_than_runs():
    run = ts.load(DATA / "format-3-run.h5")[0]
    assert (len(run.ends), len(run.events), run.history.velocity.shape[1]) == (16, 2, 2)
    assert run.events.peak_drift.max(axis=0).tolist() == run.peak_drift.tolist()
    assert len(ts.load(DATA / "format-3-list.h5").buildings) == 2
    first, second = ts.load(DATA / "format-3-spectra.h5")
    assert second.sd == pytest.approx(2 * first.sd)


def test_what_format_1_lacks_is_nan():
    runs, verified = ts.load(DATA / "format-1-run.h5"), ts.load(DATA / "format-1-verify.h5")
    assert np.isnan(runs[0].step_error)
    assert np.isfinite(verified[0].step_error)
    assert np.isnan(verified[0].frame_usage).tolist() == [True] * len(verified.building.storeys)
    summary = verified.summary
    assert np.isnan([verified[0].level, summary.covering_factor, *summary.within_interval]).all()


@pytest.mark.parametrize(
    ("version", "name"),
    [(1, "runs/peak_drift"), (1, "summary/mean"), (2, "runs/level"), (2, "summary/level")],
)
def test_a_file_that_lacks_a_field_of_its_own_format_is_refused(tmp_path, version, name):
    path = shutil.copy(DATA / f"format-{version}-verify.h5", tmp_path)
    with h5py.File(path, "r+") as file:
        del file[name]
    with pytest.raises(ts.InputError, match="not a whole results file"):
        ts.load(path)


@dataclass(frozen=True, eq=False)
class Old(Result):
    """A result as it was."""

    drift: FloatArray = by_storey("m")


@dataclass(frozen=True, eq=False)
class New(Old):
    """The same with two more fields."""

    force: FloatArray = by_storey("kN", "The storey's force.", since=2)
    ok: Verdicts = by_storey(since=2)


def test_one_declaration_serves_json_csv_hdf5_help_and_older_files(tmp_path):
    new = New(np.array([0.1, 0.2]), np.array([3.0, 4.0]), np.array([True, None]))
    assert document(new)["storeys"][1] == {"drift": 0.2, "force": 4.0, "ok": None}
    assert next(flat_rows([new])) == ["storey", "drift [m]", "force [kN]", "ok"]
    assert "force\n    The storey's force. (kN, by storey)" in New.__doc__
    with h5py.File(tmp_path / "f.h5", "w") as file:
        write_fields(file.create_group("new"), new)
        write_fields(file.create_group("old"), Old(new.drift))
        assert same(New(**FieldReader(version=2, storeys=2).fields(file["new"], New)), new)
        grown = New(**FieldReader(version=1, storeys=2).fields(file["old"], New))
    assert document(grown)["storeys"][1] == {"drift": 0.2, "force": None, "ok": None}


@dataclass(frozen=True, eq=False)
class Events(Rows):
    """Two fields of each event."""

    energy: FloatArray = value("kN·m")
    drift: FloatArray = by_storey("m")


@dataclass(frozen=True, eq=False)
class WithEvents(Old):
    """The old result with a field by event."""

    events: Events = by_event("Each event.", since=3)


def test_a_field_by_event_needs_only_its_declaration(tmp_path):
    events = Events(np.array([5.0, 6.0, 7.0]), np.array([[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]]))
    new = WithEvents(np.array([0.5, 0.6]), events)
    assert [event.energy for event in new.events] == [5, 6, 7]
    assert document(new)["events"][1] == {"energy": 6.0, "drift": [0.3, 0.4]}
    assert next(flat_rows([new])) == ["storey", "drift [m]"]
    assert declarations(WithEvents)["events/drift"].by == ("event", "storey")
    assert without_rows(Events, runs=4, storeys=2).drift.shape == (4, 0, 2)
    with h5py.File(tmp_path / "f.h5", "w") as file:
        write_fields(file.create_group("new"), new)
        write_fields(file.create_group("old"), Old(new.drift))
        assert same(WithEvents(**FieldReader(3, storeys=2).fields(file["new"], WithEvents)), new)
        grown = WithEvents(**FieldReader(2, storeys=2).fields(file["old"], WithEvents))
    assert (document(grown)["events"], grown.events.drift.shape) == ([], (0, 2))


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_file_that_h5py_has_open_loads(tmp_path, mode):
    path = shutil.copy(DATA / "format-1-run.h5", tmp_path)
    with h5py.File(path, mode) as file:
        assert ts.load(path).column("ve").tolist() == file["runs/ve"][:].tolist()


def test_changing_what_was_handed_out_changes_no_result():
    runs = ts.load(DATA / "format-1-run.h5")
    before = runs[0].peak_drift.tolist()
    runs.column("peak_drift")[:] = 0
    runs[0].peak_drift[:] = 0
    assert runs[0].peak_drift.tolist() == before
    with pytest.raises(KeyError, match="Did you mean 'energy/input'"):
        runs.column("energy.input")
