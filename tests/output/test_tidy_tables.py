import numpy as np
import pytest

import tsuriai as ts
from tsuriai.base.results import Several

pytest.importorskip("pandas", reason="pandas is not installed")


@pytest.fixture(scope="module")
def runs(rc5, strong_part):
    return ts.run_many(rc5, [strong_part, strong_part.scaled(2)], step=0.01, histories=True)


def test_runs_give_a_row_a_run_or_a_row_for_each_run_and_storey(runs):
    by_run, by_storey = runs.to_frame(), runs.to_frame(by="storey")
    assert by_run["energy.input"].tolist() == [run.energy.input for run in runs]
    assert "peak_drift" not in by_run
    assert by_storey[["run", "storey"]].to_numpy().tolist()[4:6] == [[0, 5], [1, 1]]
    cell = by_storey.query("run == 1 and storey == 3").iloc[0]
    assert (cell.peak_drift, cell.ve) == (runs[1].peak_drift[2], runs[1].ve)
    assert cell.record == runs[1].record
    assert by_storey.attrs["units"]["peak_drift"] == "m"
    assert "peak_drift [m]" in runs.to_frame(by="storey", units=True)


def test_one_run_and_its_history_have_tables(runs):
    assert runs[1].to_frame().peak_shear.tolist() == runs[1].peak_shear.tolist()
    assert runs[1].to_frame(by="run").ve.tolist() == [runs[1].ve]
    history = runs[0].history
    assert history.to_frame(by="step").input.tolist() == history.input.tolist()
    third = history.to_frame().query("storey == 3")
    assert (third.time.tolist(), third.drift.tolist()) == (
        history.time.tolist(),
        history.drift[:, 2].tolist(),
    )


def test_rows_that_a_result_lacks_are_refused_with_those_that_it_has(runs):
    with pytest.raises(ts.InputError, match="no rows by 'floor'; give by='run' or 'storey'"):
        runs.to_frame(by="floor")


def test_spectra_of_several_records_and_dampings_lie_end_to_end(strong_part):
    one = ts.spectrum(strong_part, [0.5, 1, 2], damping=[[0.02], [0.05]])
    table = Several((one, one)).to_frame()
    assert len(table) == 12
    assert table.query("periods == 2 and damping == 0.05").sd.tolist() == [one.sd[1, 2]] * 2


def test_as_many_periods_as_storeys_do_not_confuse_the_floor_spectra(rc5, strong_part):
    spectra = ts.floor_spectra(ts.run(rc5, strong_part, histories=True), [0.1, 0.2, 0.3, 0.4, 0.5])
    cell = spectra.to_frame().query("storey == 2 and periods == 0.5")
    assert cell.sa.tolist() == [spectra.sa[1, 4]]


def test_every_result_with_rows_has_one_value_a_cell(steel9, rc5, strong_part):
    records = [strong_part, strong_part.scaled(2)]
    verified = ts.verify(steel9, records)
    rows_of = [
        (verified, 2),
        (verified.summary, 9),
        (ts.energy_method(steel9), 9),
        (ts.ida(rc5, records, [1, 2, 3], step=0.01), 6),
        (ts.measures(strong_part), 1),
        (ts.cycles(records), 2),
        (ts.oscillators(strong_part, period=[0.5, 1], strength=[[0.1], [0.2], [0.3]]), 6),
        (ts.inelastic_spectrum(strong_part, [0.5, 1], strength=0.2), 2),
        (ts.loop(rc5.storeys[0].frame, [0.01, -0.01, 0.02]), 3),
        (ts.compare_rules(rc5, records, rules=["takeda", "clough"]), 3),
        (ts.check_connection("example:connection"), None),
    ]
    for result, rows in rows_of:
        table = result.to_frame()
        assert len(table) == (rows or len(result.checks)), type(result)
        assert all(cell is None or np.isscalar(cell) for cell in table.to_numpy().ravel()), type(
            result
        )
        assert list(table.attrs["units"]) == list(table)


def test_the_rows_of_several_records_can_be_grouped_by_record(strong_part):
    records = [ts.Record(n * strong_part.acceleration, strong_part.dt, f"x{n}") for n in (1, 2)]
    largest = ts.spectrum(records, [0.5, 1]).to_frame().groupby("name").sd.max()
    assert largest["x2"] == pytest.approx(2 * largest["x1"])
    table = ts.oscillators(records, rule="elastic", period=[0.5, 1]).to_frame()
    assert table.record_index.tolist() == [0, 0, 1, 1]


@pytest.mark.filterwarnings("ignore:these sequences")
@pytest.mark.parametrize("units", [False, True])
def test_a_run_has_rows_only_for_its_own_events(rc5, strong_part, units):
    records = [ts.sequence([strong_part] * count, gap=1) for count in (2, 3)]
    table = ts.run_many(rc5, [strong_part, *records], step=0.01).to_frame("event", units=units)
    assert table[["run", "event"]].to_numpy().tolist() == [[1, 1], [1, 2], [2, 1], [2, 2], [2, 3]]
