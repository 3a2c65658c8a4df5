"""The ductility formula, and the core of a brace."""

import numpy as np
import pytest

import tsuriai as ts
from tsuriai.closed_form.braces import BraceLayout, core_ductility
from tsuriai.closed_form.ductility_index import ductility_for_index


def test_the_ductility_formula_and_its_inverse():
    assert ts.ductility_index([1, 5]) == pytest.approx([1.27, 3.2], abs=5e-4)
    ductility = np.linspace(1, 20, 39)
    assert ductility_for_index(ts.ductility_index(ductility)) == pytest.approx(ductility)
    with pytest.raises(ts.InputError, match="only an index from"):
        ductility_for_index(5)


def test_cores_of_the_building_research_institutes_warehouse():
    drift, yield_drift = np.array([[102.16, 121.03, 94.87, 124.45], [10.59, 12.34, 11.63, 11.19]])
    found = core_ductility(drift, yield_drift, 0.25, np.array([1.40, 1.40, 1.74, 1.74]))
    assert found == pytest.approx([25.71, 26.16, 17.46, 24.27], rel=1e-3)


def test_an_elastic_core_stretches_with_its_brace():
    assert core_ductility(np.array([1, 4, 6]), 4, 0.25, 2) == pytest.approx([0.25, 1, 2])


def test_braces_on_a_3_4_5_triangle():
    layout = BraceLayout(count=6, angle=np.degrees(np.arctan(3 / 4)), height=3, yield_strength=205)
    assert (layout.length, layout.yield_strain) == pytest.approx((5, 0.001))
    assert layout.shear_per_area == pytest.approx(6 * 205_000 * 0.8)
    assert layout.plain_yield_drift == pytest.approx(0.005 / 0.8)
