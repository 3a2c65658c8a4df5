"""The report of the energy method, and the part of other reports that works through it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.errors import InputError
from ...closed_form.energy_balance import DESIGN_CYCLES
from ...closed_form.energy_result import EnergyMethod, MotionCase, all_hold
from ...closed_form.isolation import LOOP_CREDIT, MOST_ECCENTRICITY, SCATTER, TORSION, Isolation
from ...structure.building import Building
from ...structure.limit_drifts import with_yield_points
from ...structure.roles import merged
from ...structure.unchecked import conditions
from ...verification.pushover_result import Pushover
from ..drawing.energy import demand_capacity
from ..drawing.style import single
from ..tables import energy
from ..tables.closed_form import case_notes, motions_table, notes, unchecked, wording_of
from ..tables.criteria import method_lines, verdict_table
from ..tables.isolation import isolation_table
from .basis import earthquake_table
from .model import model_parts, springs_table
from .page import Front, picture, render
from .pushover import pushover_parts


def energy_report(
    building: Building,
    method: EnergyMethod,
    cases: Sequence[MotionCase] = (),
    pushed: Pushover | None = None,
) -> str:
    """Return the HTML report of a closed-form check, with any other motions and levels.

    For a frame of members, `building` is the shear model of its pushover `pushed`.
    """
    wording = wording_of(method)
    return render(
        "energy.html.jinja",
        title=building.name,
        front=Front(
            wording.subject,
            ok=all_hold(method.ok),
            table=verdict_table(method_lines(method, building)),
            sentences=[
                wording.verdict(),
                *notes(method, with_unchecked=False),
                *case_notes(cases),
            ],
            unchecked=[*unchecked(method), *conditions(method.procedure, has_members=bool(pushed))],
            notification=wording.notification(),
        ),
        cases=motions_table(cases) if cases else None,
        springs=springs_table(building),
        **model_parts(pushed.frame if pushed else with_yield_points(building)),
        **(pushover_parts(pushed) if pushed else {"pushed": None}),
        **energy_method_parts(building, method),
    )


def _isolation_parts(isolation: Isolation) -> dict[str, object]:
    """Return the table of steps, and the sums behind hd, hv and the tangent period."""
    strain_energy = 0.5 * isolation.stiffness * isolation.trial_drift**2
    return {
        "isolation_steps": isolation_table(isolation),
        "torsion": TORSION,
        "scatter": SCATTER,
        "most_eccentricity": MOST_ECCENTRICITY,
        "strain_energy": strain_energy,
        "loop_area": isolation.hysteretic_damping * 4 * np.pi * strain_energy / LOOP_CREDIT,
        "dashpots": isolation.viscous_damping * 4 * np.pi * isolation.mass / isolation.period,
        "dashpot_velocity": 2 * np.pi * isolation.trial_drift / isolation.period,
        "tangent_stiffness": isolation.mass * (2 * np.pi / isolation.tangent_period) ** 2,
    }


def energy_method_parts(building: Building, method: EnergyMethod) -> dict[str, object]:
    """Return what energy_method.html.jinja shows."""
    method = replace(method, building=method.building or building)  # which a file does not hold
    parts: dict[str, object] = {
        "method": method,
        "site": building.energy_method,
        "earthquake": earthquake_table(method, building.energy_method),
        "method_verdict": wording_of(method).verdict(),
        "method_notes": notes(method),
        "usage_picture": picture(single(demand_capacity, method)),
    }
    if method.isolation:
        return parts | _isolation_parts(method.isolation)
    worked = method.margin_storey - 1 if method.margin_storey else int(method.peak_drift.argmax())
    storey = with_yield_points(building).storeys[worked]
    has_is = np.isfinite(method.converted_is).any()
    return parts | {
        "worked_index": worked,
        "worked_frame": merged(storey, "frame"),
        "worked_damper": merged(storey, "damper"),
        "worked_mounted_damper": merged(storey, "damper", mounted=True),
        "worked_dampers": len(storey.dampers),
        "worked_frames": len(storey.frames),
        "design_cycles": DESIGN_CYCLES[method.procedure],
        "elastic_terms": energy.elastic_energy_table(method),
        "distribution": energy.distribution_table(method),
        "checks": energy.checks_table(method),
        "is_terms": energy.converted_is_table(method) if has_is else None,
        "is_cycles_note": energy.IS_CYCLES,
    }


def check_html(result: EnergyMethod) -> str:
    """Return the report of a check that holds its own model."""
    if result.building is None:
        raise InputError(
            "this check was loaded without its model; report the whole verification, or "
            "energy_method(verification.building)."
        )
    return energy_report(result.building, result)
