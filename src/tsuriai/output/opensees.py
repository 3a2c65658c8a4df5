"""A model as a standalone OpenSeesPy script, so that anyone can check a run.

The script is a second opinion. It is handed the model as stated, and works out its own periods,
damping and P-delta.
"""

import math
import os
import textwrap
from collections.abc import Iterator
from pathlib import Path

import jinja2

from ..base.errors import InputError, warn
from ..base.phrases import Phrase
from ..files.writing import check_target, write_text
from ..motion.arguments import one_record
from ..motion.record import Record, label
from ..response.buildings import run
from ..response.runs import Response
from ..structure.arrays import isolation_index
from ..structure.building import Building, check_is_building
from ..structure.laws import LAWS
from ..structure.rules import rule_named
from ..structure.skeleton import failure_drift
from .opensees_parts import (
    every_spring,
    materials,
    missing_rule,
    storey_springs,
    template_and_parts,
)

_COMPARED = (
    "peak_drift",
    "peak_displacement",
    "peak_acceleration",
    "shear_coefficient",
    "peak_overturning",
    "peak_viscous_force",
    "viscous_work",
    "frame_damage",
    "damper_damage",
    "peak_shear_drift",
    "beam_ductility",
    "beam_damage",
    "column_ductility",
    "column_damage",
)


def export(
    building: Building,
    record: Record,
    path: str | os.PathLike[str] | None = None,
    *,
    step: float | None = None,
    substitute: bool = False,
    force: bool = False,
) -> str:
    """Write a building under one record as an OpenSeesPy script, for a second opinion.

    The script needs only OpenSeesPy. It works out its own periods, damping and P-delta, and prints
    its results as JSON, with those of tsuriai beside them.

    Parameters
    ----------
    building : Building
        The model.
    record : Record
        The ground motion, whose samples go into the script.
    path : str or Path, optional
        The file to write. By default none is written.
    step : float, optional
        The time step in s. By default it is the one that `run` chooses.
    substitute : bool, default False
        Whether the Hysteretic material may stand in for a rule that OpenSees lacks, such as
        Takeda's. The results then differ.
    force : bool, default False
        Whether to replace a file that exists.

    Returns
    -------
    str
        The script.
    """
    check_is_building(building)
    if path is not None:
        check_target(Path(path), force)
    script = opensees_script(building, one_record(record), step, substitute)
    if path is not None:
        write_text(Path(path), script, force)
    return script


def _refuse_missing_rules(building: Building) -> None:
    for place, spring in every_spring(building):
        if missing := missing_rule(spring):
            raise InputError(
                f"OpenSees has no equal of {missing.english}; --substitute writes "
                f"{materials(spring)[0][0]} in its place.",
                place,
            )


def _differences(building: Building, response: Response) -> Iterator[Phrase]:
    """Yield each reason for which the two programs may not agree."""
    springs = [spring for _, spring in every_spring(building)]
    lacking = {it.english: (it, spring) for spring in springs if (it := missing_rule(spring))}
    for missing, spring in lacking.values():
        words = "OpenSees has no equal of {it}: {material} stands in, and the results WILL DIFFER."
        yield Phrase(words, it=missing, material=materials(spring)[0][0])
    notes = dict.fromkeys(rule_named(spring.rule).opensees_note for spring in springs)
    yield from (Phrase(note) for note in notes if note)
    falls = any(failure_drift(spring) < math.inf for spring in springs)
    if falls or building.p_delta:
        yield Phrase("OpenSees does not stop at a collapse or at zero strength.")
    if falls and building.damping.model == "tangent":
        yield Phrase(
            "OpenSees lets a falling slope make tangent damping negative; tsuriai does not."
        )
    if response.collapsed:
        words = "tsuriai's values are those at the collapse, at {time:.2f} s."
        yield Phrase(words, time=response.collapse_time)


def _answer(building: Building, response: Response) -> dict[str, list[float | None]]:
    """Return tsuriai's results under the script's keys, with None for what does not apply."""
    results = {key: getattr(response, key) for key in _COMPARED}
    return {
        key: [None if math.isnan(figure) else figure for figure in values.tolist()]
        for key, values in ({"periods": building.periods} | results).items()
    }


def opensees_script(
    building: Building, record: Record, step: float | None, substitute: bool
) -> str:
    """Return a script that runs `building` under `record`, and prints both programs' results."""
    if not substitute:
        _refuse_missing_rules(building)
    response = run(building, record, step=step)
    notes = list(_differences(building, response))
    for note in notes:
        warn(note)
    isolation = isolation_index(building)
    samples = ", ".join(map(repr, record.acceleration.tolist()))
    template, parts = template_and_parts(building)
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("scripts"))
    scripts = jinja2.Environment(loader=loader, keep_trailing_newline=True, trim_blocks=True)
    # Names go in as Python literals, so that no name can become code.
    return scripts.get_template(template).render(
        {"acting": "peak_drift"} | parts,
        model=ascii(building.name),
        record=ascii(label(record.name, record.component)),
        notes=[note.english for note in notes],
        building=building,
        masses=[storey.mass for storey in building.storeys],
        heights=[storey.height for storey in building.storeys],
        isolation=None if isolation is None else isolation + 1,
        springs=[
            (number, role, *material)
            for number, role, _, spring in storey_springs(building)
            for material in materials(spring)
        ],
        devices=[
            (number, *LAWS[device.law].opensees(device))
            for number, storey in enumerate(building.storeys, 1)
            for device in storey.viscous_devices
        ],
        fatigue=[
            (number, role, curve.drift, curve.cycles, curve.exponent)
            for number, role, _, spring in storey_springs(building)
            if (curve := spring.fatigue)
        ],
        dt=float(record.dt),
        substeps=round(record.dt / response.step),
        answer=_answer(building, response),
        ground=textwrap.fill(samples, 96, break_on_hyphens=False).replace("\n", "\n    "),
    )
