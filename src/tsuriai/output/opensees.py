"""A model as a standalone OpenSeesPy script, so that anyone can check a run."""

import textwrap
from pathlib import Path
from typing import Any

import jinja2

from ..base.errors import InputError, at, warn
from ..motion.record import Record, label
from ..response.assembly import assemble, damping_factors
from ..response.jobs import checked_step, substeps_for
from ..structure.building import Building, p_delta_slopes
from ..structure.spring import Spring, as_mounted, exponents, post_slope

Material = tuple[Any, ...]  # an OpenSees name and its arguments; a spring is a list, in parallel

_FAR = 1000.0  # where the last point of a skeleton is put, in yield drifts


def _skeleton(spring: Spring) -> list[float]:
    """Return three points as force, drift, force, drift, …"""
    force, drift = spring.yield_force or 0, spring.yield_drift or 0
    last = drift * (_FAR if spring.post_yield >= 0 else 0.999999 * (1 - 1 / spring.post_yield))
    drifts = [drift, last] if spring.crack_drift else [drift, (drift + last) / 2, last]
    points = [spring.crack_force or 0, spring.crack_drift] if spring.crack_drift else []
    return points + [x for d in drifts for x in (force + post_slope(spring) * (d - drift), d)]


def _materials(spring: Spring) -> tuple[list[Material], str | None]:
    """Return the nearest materials, and how they differ if they are not the same rule."""
    stiffness, points = spring.initial_stiffness, _skeleton(spring)
    if spring.rule == "elastic":
        return [("Elastic", stiffness)], None
    if spring.rule == "bilinear":
        return [("Steel01", spring.yield_force, stiffness, spring.post_yield)], None
    if spring.rule == "trilinear":
        second, last = (points[2] - points[0]) / (points[3] - points[1]), post_slope(spring)
        sliders = ((stiffness - second, points[1]), (second - last, points[3]))
        return [*(("Steel01", k * drift, k, 0.0) for k, drift in sliders), ("Elastic", last)], None
    if spring.rule == "origin":
        return [("OriginCentered", *points)], None
    exponent, pinch = exponents(spring)[0], 0.0 if spring.rule == "slip" else 1.0
    material = ("Hysteretic", *points, *(-x for x in points), 1.0, pinch, 0.0, 0.0, exponent)
    plain_clough = spring.rule == "clough" and not spring.crack_force and not exponent
    if spring.rule == "slip" or plain_clough:
        return [material], None
    detail = " with a crack point or an unloading exponent" if spring.rule == "clough" else ""
    return [material], f"OpenSees has no equal of the {spring.rule} rule{detail}"


def _springs(building: Building, substitute: bool) -> tuple[list[tuple[Any, ...]], list[str]]:
    rows = []
    notes: dict[str, None] = {}  # each once, in order
    for number, storey in enumerate(building.storeys, 1):
        for part, spring in (("frame", storey.frame), ("damper", storey.damper)):
            if spring is None:
                continue
            materials, difference = _materials(as_mounted(spring))
            if difference and not substitute:
                with at(f"storey {number}", part):
                    raise InputError(f"{difference}; --substitute writes Hysteretic in its place.")
            if difference:
                notes[f"{difference}: Hysteretic stands in, and the results WILL DIFFER."] = None
            if spring.rule == "origin":
                notes["OriginCentered may keep a Newton overshoot as a peak, and so differ."] = None
            damped = part == "frame" or building.damping.springs == "all"
            rows += [(number, int(damped), *material) for material in materials]
    slopes = p_delta_slopes(building).tolist()
    rows += [(n, 0, "Elastic", slope) for n, slope in enumerate(slopes, 1) if slope]
    falls = any(s.post_yield < 0 for t in building.storeys for s in (t.frame, t.damper) if s)
    if falls or building.p_delta:
        notes["OpenSees does not stop at a collapse or at zero strength."] = None
    if falls and building.damping.model == "tangent":
        notes["OpenSees lets a falling slope make tangent damping negative; tsuriai does not."] = (
            None
        )
    return rows, list(notes)


def opensees_script(
    building: Building, record: Record, step: float | None, substitute: bool
) -> str:
    """Return a script that runs `building` under `record`, and prints the peak drifts as JSON."""
    springs, notes = _springs(building, substitute)
    for note in notes:
        warn(note)
    on_mass, on_stiffness = damping_factors(building)
    tangent = building.damping.model == "tangent"
    substeps = substeps_for(
        record.dt, checked_step(step, [record]) or assemble(building).default_step
    )
    template = Path(__file__).with_name("opensees.py.jinja").read_text(encoding="utf-8")
    # Names go in as Python literals, so that no name can become code.
    return jinja2.Template(template, keep_trailing_newline=True, trim_blocks=True).render(
        model=ascii(building.name),
        record=ascii(label(record.name, record.component)),
        notes=notes,
        masses=[storey.mass for storey in building.storeys],
        springs=springs,
        rayleigh=(on_mass, 0.0, on_stiffness * (not tangent), on_stiffness * tangent),
        dt=record.dt,
        substeps=int(substeps),
        ground=textwrap.fill(
            ", ".join(map(repr, record.acceleration.tolist())), 96, break_on_hyphens=False
        ).replace("\n", "\n    "),
    )
