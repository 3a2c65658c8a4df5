"""The verdict table (判定表): each criterion, its limit, the largest value and what governs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.phrases import Phrase
from ...base.results import FloatArray, place_of_largest, ratio
from ...closed_form.energy_result import EnergyMethod
from ...closed_form.isolation import MOST_ECCENTRICITY, Isolation
from ...response.building_runs import Runs
from ...structure.arrays import isolation_index, isolators, limit_etas
from ...structure.building import Building
from ...structure.kinds import angle_heights
from ...structure.storey_names import storey_names
from .runs import record_names
from .table import MM, Table, angle, figure, ok_or_ng


@dataclass(frozen=True)
class Line:
    """A row of the verdict table. Figures carry their units, and `ok` is None if not checked."""

    criterion: Phrase
    limit: Phrase | str | None
    value: Phrase | str
    ok: bool | None
    record: Phrase | str | None = None
    storey: str | None = None
    usage: float = np.nan


def verdict_table(lines: Sequence[Line]) -> Table:
    """Return a row for each criterion."""
    return (
        Table("Criteria and verdicts")
        .name("criterion", [line.criterion for line in lines])
        .add("limit", [line.limit for line in lines])
        .add("largest value", [line.value for line in lines])
        .add("usage", [line.usage for line in lines], ".3f")
        .name("governed by", [line.record for line in lines])
        .add("storey", [line.storey for line in lines])
        .add("verdict", [ok_or_ng(line.ok) for line in lines])
    )


def drift_text(building: Building, index: int, drift: float) -> str:
    """Return a drift in mm, with its angle unless it is the isolators'."""
    as_angle = angle(drift / angle_heights(building)[index])
    return f"{MM * drift:.1f} mm" + (f" ({as_angle})" if as_angle else "")


def _usage_line(runs: Runs, name: str, run: int, index: int, usage: float) -> Line:
    building, batch = runs.building, runs.batch
    criterion, limit, value = Phrase("{name}, usage", name=Phrase(name)), "1.00", f"{usage:.2f}"
    dampers = building.storeys[index].dampers
    if name == "drift":
        drift, is_isolator = batch.peak_drift[run, index], building.storeys[index].isolation
        criterion = Phrase("drift of the isolation storey" if is_isolator else "storey drift")
        limit, value = (drift_text(building, index, d) for d in (drift / usage, drift))
    elif name == "damper energy" and len(dampers) == 1:
        criterion, limit = Phrase("damper η"), figure(dampers[0].limit_eta)
        value = figure(batch.largest_damper_eta[run, index], ".1f")
    elif name == "member damage":
        criterion = Phrase("Miner's sum of a member's end")
        value = str(Phrase("yields, with no curve")) if np.isinf(usage) else value
    record, storey = record_names(runs, np.array([run]))[0], storey_names(building)[index]
    shown = np.nan if name == "member damage" and np.isinf(usage) else usage
    return Line(criterion, limit, value, usage <= 1, record, storey, shown)


def _limit_lines(runs: Runs) -> Iterator[Line]:
    """Yield each stated limit where it is used most. The isolators' drift has a line of its own."""
    is_isolator = isolators(runs.building)
    for name, usage in runs.batch.usage.by_name().items():
        for among in (is_isolator, ~is_isolator) if name == "drift" else (np.True_,):
            if not np.isnan(own := np.where(among, usage, np.nan)).all():
                run, index = place_of_largest(own)
                yield _usage_line(runs, name, run, index, float(own[run, index]))
            elif name == "drift" and among.any():
                yield _unlimited_drift(runs, np.where(among, runs.batch.peak_drift, np.nan))


def _unlimited_drift(runs: Runs, drifts: FloatArray) -> Line:
    angles = drifts / angle_heights(runs.building)
    is_isolator = np.isnan(angles).all()
    run, index = place_of_largest(drifts if is_isolator else angles)
    return Line(
        Phrase("drift of the isolation storey" if is_isolator else "storey drift"),
        limit=None,
        value=drift_text(runs.building, index, drifts[run, index]),
        ok=None,
        record=record_names(runs, np.array([run]))[0],
        storey=storey_names(runs.building)[index],
    )


def run_lines(runs: Runs) -> list[Line]:
    """Return the criteria of time histories: no collapse, and each limit that the model states."""
    fallen = np.flatnonzero(runs.batch.collapsed)
    count = Phrase("{some} of {all}", some=len(fallen), all=len(runs))
    record = storey = None
    if len(fallen):
        record = record_names(runs, fallen[:1])[0]
        storey = storey_names(runs.building)[int(runs.batch.collapse_storey[fallen[0]]) - 1]
    collapses = Line(Phrase("collapses"), "0", count, not len(fallen), record, storey)
    return [*_limit_lines(runs), collapses]


def _isolation_lines(it: Isolation, storey: str) -> list[Line]:
    source, is_limited = Phrase("Notification 2009"), bool(np.isfinite(it.usage))
    lines = [
        Line(
            Phrase("response drift δr"),
            limit=f"{MM * it.limit_drift:.1f} mm" if is_limited else None,
            value=f"{MM * it.code_response_drift:.1f} mm",
            ok=it.usage <= 1 if is_limited else None,
            record=source,
            storey=storey,
            usage=it.usage,
        ),
        Line(
            Phrase("tangent period at δ"),
            limit=Phrase("at least {period:g} s", period=it.least_tangent_period),
            value=f"{it.tangent_period:.2f} s",
            ok=it.tangent_period >= it.least_tangent_period,
            record=source,
            storey=storey,
        ),
    ]
    if it.eccentricity > 0:
        holds, value = it.eccentricity <= MOST_ECCENTRICITY, f"{it.eccentricity:.3f}"
        limit = f"{MOST_ECCENTRICITY:.3f}"
        lines.append(Line(Phrase("eccentricity ratio"), limit, value, holds, source, storey))
    return lines


def method_lines(method: EnergyMethod, building: Building) -> list[Line]:
    """Return the closed form's checks, each in the storey where it is used most."""
    names = storey_names(building)
    if method.isolation:
        return _isolation_lines(method.isolation, names[isolation_index(building) or 0])
    eta_limit = limit_etas(building, "damper")
    eta = method.damper_usage * eta_limit  # of several dampers, on the scale of the least limit
    yield_drift = MM * ratio(method.rare_drift, method.rare_usage)
    checks = [
        (
            Phrase("frame energy Esf"),
            method.frame_usage,
            method.frame_capacity,
            method.frame_energy,
            " kN·m",
        ),
        (Phrase("damper η"), method.damper_usage, eta_limit, eta, ""),
        (
            Phrase("drift δr in the rare earthquake"),
            method.rare_usage,
            yield_drift,
            MM * method.rare_drift,
            " mm",
        ),
    ]
    lines = []
    for criterion, usage, limits, values, unit in checks:
        if not np.isnan(usage).all():
            at = int(np.nanargmax(usage))
            limit, value = (figure(float(own[at])) + unit for own in (limits, values))
            holds, source = bool(usage[at] <= 1), Phrase("energy method")
            lines.append(Line(criterion, limit, value, holds, source, names[at], float(usage[at])))
    return lines
