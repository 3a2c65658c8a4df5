import pytest

import tsuriai as ts
from support import same


def test_each_kind_of_result_comes_back_whole(tmp_path, rc5, steel9, strong_part):
    records = [strong_part, strong_part.scaled(2)]
    results = [
        ts.run(rc5, strong_part, step=0.01),
        ts.run(rc5, strong_part, step=0.01, histories=True),
        ts.verify(steel9, records)[1],
        ts.run_many(ts.scatter(rc5, strength=0.1, count=2), records, step=0.01, histories=True),
        ts.spectrum(strong_part, [0.5, 1], damping=[[0.02], [0.05]]),
        ts.inelastic_spectrum(strong_part, [0.5, 1], strength=0.2),
        ts.floor_spectra(ts.run(rc5, strong_part, histories=True), [0.2, 0.5]),
        ts.measures(strong_part),
        ts.oscillators(strong_part, period=[0.5, 1], strength=0.2),
        ts.loop(rc5.storeys[0].frame, [0.01, -0.01]),
        ts.cycles(records),
        ts.compare_rules(rc5, records, rules=["takeda", "clough"]),
    ]
    for result in results:
        ts.save(result, tmp_path / "kept.h5", force=True)
        loaded = ts.load(tmp_path / "kept.h5")
        assert type(loaded) is type(result)
        assert same(loaded, result), type(result)


def test_a_list_of_spectra_is_one_file(tmp_path, strong_part):
    spectra = [ts.spectrum(strong_part.scaled(scale), [0.5, 1]) for scale in range(1, 13)]
    ts.save(spectra, tmp_path / "spectra.h5")
    assert [one.scale for one in ts.load(tmp_path / "spectra.h5")] == [s.scale for s in spectra]


def test_a_comparison_of_motions_is_saved(tmp_path, steel9):
    cases = ts.compare_motions(steel9)
    ts.save(cases, tmp_path / "motions.h5")
    assert list(map(repr, ts.load(tmp_path / "motions.h5"))) == list(map(repr, cases))


@pytest.mark.parametrize("result", [[], "text", ts.Spring(rule="elastic", stiffness=1)])
def test_what_cannot_be_saved_is_refused_and_leaves_no_file(tmp_path, result):
    with pytest.raises(ts.InputError, match="cannot be saved"):
        ts.save(result, tmp_path / "kept.h5")
    assert not list(tmp_path.iterdir())


def test_a_selection_comes_back_with_its_scaled_records(tmp_path, steel9):
    chosen = ts.select(["sample:el-centro", "sample:corralitos"], steel9, count=2)
    ts.save(chosen, tmp_path / "set.h5")
    loaded = ts.load(tmp_path / "set.h5")
    assert ts.level(steel9, loaded) == pytest.approx([1, 1])
    assert loaded[1].acceleration.tolist() == chosen[1].acceleration.tolist()
    assert (loaded.misfit, loaded.spectra.tolist()) == (chosen.misfit, chosen.spectra.tolist())
