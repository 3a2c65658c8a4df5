"""The calculation reports of a retrofit: its dampers, their braces, and a brace's connection."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from markupsafe import Markup

from ...base.phrases import Phrase
from ...base.results import FloatArray
from ...closed_form.connection import FRICTION, ConnectionChecks
from ...closed_form.dampers import OWN_DAMPING
from ...design.braces import Braces
from ...design.retrofit import Retrofit
from ...design.strengthen import Strengthening
from ...response.building_runs import Runs
from ...structure.arrays import heights
from ...structure.storey_names import storey_names
from ..drawing.envelopes import envelopes_figure
from ..drawing.retrofit import retrofit_figure
from ..tables import retrofit as tables
from ..tables import strengthening
from ..tables.connection import connection_table, connection_verdict
from ..tables.criteria import Line, drift_text, verdict_table
from ..tables.runs import envelope_table, record_names, worst_runs, worst_table
from .model import model_parts
from .page import Front, part, picture, render
from .waves import waves_section


def _lines(result: Retrofit) -> list[Line]:
    """Return the target where it is used most, and likewise any limits of the model."""
    final, names = result.final, storey_names(result.final.building)
    at = int(np.argmax(final.over_target))
    drift = drift_text(final.building, at, final.peak_drift[at])
    target = Line(
        Phrase("storey drift"),
        limit=drift_text(final.building, at, result.linearisation.target_drift[at]),
        value=Phrase("collapse") if final.collapsed else drift,
        ok=bool(final.over_target[at] <= 1) and not final.collapsed,
        record=record_names(final.runs)[int(np.argmax(final.runs.batch.peak_drift[:, at]))],
        storey=names[at],
        usage=final.over_target[at],
    )
    return [target, *_usage_lines(Phrase("the model's limits, usage"), final.usage, final.runs)]


def _usage_lines(criterion: Phrase, usage: FloatArray, runs: Runs) -> list[Line]:
    """Return the line of the largest of some usages by storey, with the run that gave it."""
    if np.isnan(usage).all():
        return []
    at = int(np.nanargmax(usage))
    fell = runs.batch.collapse_storey == at + 1
    run = int(
        np.argmax(np.isclose(np.where(fell, np.inf, runs.batch.usage.largest()[:, at]), usage[at]))
    )
    endless = Phrase("collapse" if fell[run] else "yields, with no curve")
    line = Line(
        criterion,
        limit="1.00",
        value=f"{usage[at]:.2f}" if np.isfinite(usage[at]) else endless,
        ok=bool(usage[at] <= 1),
        record=record_names(runs)[run],
        storey=storey_names(runs.building)[at],
        usage=usage[at] if np.isfinite(usage[at]) else np.nan,
    )
    return [line]


def _responses(runs: Runs, limits: Mapping[str, FloatArray] | None = None) -> Markup:
    """Return the section on a final design's runs."""
    return part(
        "responses.html.jinja",
        drawing=picture(envelopes_figure(runs, limits)),
        tables=[worst_table(runs, worst_runs(runs, 100), whole_names=True), envelope_table(runs)],
    )


def strengthening_html(result: Strengthening) -> str:
    """Return the report of `strengthen`."""
    share = Line(
        Phrase("runs within all limits"),
        limit=Phrase("at least {share:.0%}", share=result.share),
        value=f"{result.share_after:.0%}",
        ok=result.ok,
    )
    among = Phrase("usage in the best {share:.0%} of the runs", share=result.share)
    lines = [share, *_usage_lines(among, result.usage_after, result.final_runs)]
    return render(
        "strengthening.html.jinja",
        title=result.building.name,
        front=Front(
            Phrase("strengthening"),
            ok=result.ok,
            table=verdict_table(lines),
            sentences=strengthening.strengthening_verdict(result),
            unchecked=strengthening.strengthening_unchecked(result),
        ),
        added=strengthening.strengthening_table(result),
        waves=waves_section(result.records, result.building),
        responses=_responses(result.final_runs),
        **model_parts(result.building, Phrase("The strengthened model")),
    )


def retrofit_html(result: Retrofit) -> str:
    """Return the report of `size_dampers`."""
    bare = result.before.building
    return render(
        "dampers.html.jinja",
        title=bare.name,
        final=result.final,
        sizing=result.linearisation,
        own_damping=OWN_DAMPING,
        worked=int(np.argmax(result.linearisation.damper_force)),
        front=Front(
            Phrase("sizing of dampers"),
            ok=result.final.ok,
            table=verdict_table(_lines(result)),
            sentences=tables.retrofit_verdicts(result),
            unchecked=[
                *tables.dampers_unchecked(result),
                Phrase("the dampers' braces and connections"),
            ],
        ),
        waves=waves_section(result.records, bare),
        remarks=strengthening.period_remarks(bare, result.final.building),
        is_corrected=result.corrected is not None,
        responses=_responses(
            result.final.runs, {"drift_angle": result.linearisation.target_drift / heights(bare)}
        ),
        needs=tables.needs_table(result),
        by_storey=tables.sizing_table(result),
        runs=tables.runs_tables(result),
        drawing=picture(retrofit_figure(result)),
        **model_parts(bare, Phrase("The model before strengthening")),
    )


def braces_html(result: Braces) -> str:
    """Return the report of `size_braces`."""
    at = int(np.nanargmax(result.strain))
    strain = Line(
        Phrase("core strain"),
        limit=f"{result.strain_limit:.2%}",
        value=f"{result.strain[at]:.2%}",
        ok=result.ok,
        record=Phrase("the given drifts" if result.drift_given else "energy method"),
        storey=storey_names(result.building)[at],
        usage=result.strain[at] / result.strain_limit,
    )
    unchecked = Phrase(
        "Buckling of the brace, its end parts and its cumulative plastic ductility are not checked "
        "here."
    )
    return render(
        "braces.html.jinja",
        title=result.building.name,
        braces=result,
        worked=at,
        front=Front(
            Phrase("sizing of braces"),
            ok=result.ok,
            table=verdict_table([strain]),
            sentences=[tables.braces_verdict(result)],
            unchecked=[unchecked],
        ),
        brace_tables=tables.braces_tables(result),
        **model_parts(result.building),
    )


def connection_html(result: ConnectionChecks) -> str:
    """Return the report of `check_connection`."""
    return render(
        "connection.html.jinja",
        title=result.name,
        result=result,
        named={check.name: check for check in result.checks},
        friction=FRICTION,
        front=Front(
            Phrase("a brace's connection"),
            ok=result.ok,
            table=replace(connection_table(result), title="Criteria and verdicts"),
            sentences=[connection_verdict(result)],
            unchecked=list(map(Phrase, result.not_covered)),
        ),
    )
