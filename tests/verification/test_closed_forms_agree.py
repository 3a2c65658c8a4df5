"""Where a closed form and the kernels describe the same thing, they agree."""

import numpy as np
import pytest

import tsuriai as ts
from support import RULE_NAMES, spring
from tsuriai.closed_form.steady_loops import loop_area


@pytest.mark.parametrize("amplitude", [0.006, 0.03, 0.2])
@pytest.mark.parametrize("rule", [name for name in RULE_NAMES if name != "takeda-slip"])
def test_the_area_of_a_steady_loop(rule, amplitude):
    tested = spring(rule, cracked=True, post_yield=0 if rule == "elastic" else 0.05)
    work = ts.loop(tested, amplitude * np.array([1, -1, 1, -1, 1, -1, 1])).cumulative_work
    assert loop_area(tested, np.array(amplitude)) == pytest.approx(work[-1] - work[-3], abs=1e-9)


def test_a_run_honours_a_support_as_the_energy_method_does(rc5, strong_part):
    def with_damper(**damper):
        first = rc5.storeys[0]
        first = first.replace(damper=first.damper.replace(**damper))
        return ts.run(rc5.replace(storeys=[first, *rc5.storeys[1:]]), strong_part)

    supported, softer = with_damper(support_stiffness=2e6), with_damper(yield_drift=0.0042)
    assert supported.peak_drift == pytest.approx(softer.peak_drift)
    assert supported.damper_eta[0] == pytest.approx(softer.damper_eta[0] * 42 / 22)
