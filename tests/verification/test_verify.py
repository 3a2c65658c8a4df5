import numpy as np
import pytest

import tsuriai as ts
from support import one_storey, spring


@pytest.fixture(scope="module")
def result(rc5, el_centro):
    return ts.verify(rc5, [el_centro.scaled(scale) for scale in (0.5, 1.3, 2)])


def test_the_factors_multiply_to_the_ratio(result):
    for run in result:
        factors = run.factors
        assert run.drift_ratio == pytest.approx(run.peak_drift / result.energy_method.peak_drift)
        assert factors.input * factors.distribution * factors.cycles == pytest.approx(
            run.drift_ratio
        )


def test_each_factor_is_what_it_says(result, rc5):
    for run in result:
        same_energy = rc5.energy_method.replace(velocity=np.sqrt(2 * run.energy.damage / 1412))
        again = ts.energy_method(rc5.replace(energy_method=same_energy))
        assert run.factors.input * run.predicted_drift == pytest.approx(again.peak_drift)
        assert run.crosses_jump == (again.plastic_energy == 0)


def test_without_dampers_the_cycles_factor_is_the_drift_over_that_of_its_energy(el_centro):
    run = ts.verify(ts.read_model("example:rc5-bare"), [el_centro])[0]
    from_energy = 0.00885 + run.frame_plastic_energy[0] / (4 * 4323)
    assert run.factors.cycles[0] == pytest.approx(run.peak_drift[0] / from_energy)
    assert run.factors.cycles[1:].tolist() == [1] * 4


def test_the_step_error_is_the_change_at_half_the_step(result, rc5):
    finer = ts.run(rc5, result.records[1], step=result[1].step / 2)
    assert result[1].step_error == pytest.approx(
        np.abs(finer.peak_drift / result[1].peak_drift - 1).max()
    )
    with pytest.warns(ts.InputWarning, match="halving the step"):
        ts.verify(rc5, result.records, step=0.01)


def test_the_summary_says_where_how_much_and_why(result):
    summary, ratios = result.summary, result.column("drift_ratio")
    assert summary.mean_ratio == pytest.approx(ratios.mean(axis=0))
    assert (summary.worst_storey, summary.cause) == (1, "input")
    assert "on the unsafe side" in summary.sentence
    assert f"{ratios[:, 0].max():.2f} times" in summary.sentence


def test_a_weak_motion_is_on_the_safe_side(rc5, el_centro):
    assert "safe side in every storey" in ts.verify(rc5, [el_centro.scaled(0.2)]).summary.sentence


def test_a_collapse_leads_the_sentence_and_stays_out_of_the_means(el_centro):
    building = one_storey(spring("takeda", 200, post_yield=-0.1), energy_method={"velocity": 1})
    result = ts.verify(building, [el_centro.scaled(0.3), el_centro.scaled(4)])
    assert result.summary.sentence.startswith("The building collapses under 1 of the records")
    assert result.summary.mean == result[0].drift_ratio[0]
    assert not result[1].within_limits
    assert ts.verify(building, [el_centro.scaled(4)]).summary.worst_storey is None
