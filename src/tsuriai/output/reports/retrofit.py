"""The calculation reports of a retrofit: its dampers, their braces, and a brace's connection."""

import numpy as np

from ...closed_form.connection import FRICTION, ConnectionChecks
from ...closed_form.dampers import OWN_DAMPING
from ...design.braces import Braces
from ...design.retrofit import Retrofit
from ..drawing.retrofit import retrofit_figure
from ..tables import retrofit as tables
from ..tables.connection import connection_table, connection_verdict
from .model import model_parts
from .page import picture, render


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
        verdicts=tables.retrofit_verdicts(result),
        remarks=tables.period_remarks(result),
        is_corrected=result.corrected is not None,
        needs=tables.needs_table(result),
        by_storey=tables.sizing_table(result.linearisation),
        runs=tables.runs_tables(result),
        drawing=picture(retrofit_figure(result)),
        **model_parts(bare),
    )


def braces_html(result: Braces) -> str:
    """Return the report of `size_braces`."""
    return render(
        "braces.html.jinja",
        title=result.building.name,
        braces=result,
        worked=int(np.nanargmax(result.strain)),
        verdict=tables.braces_verdict(result),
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
        verdict=connection_verdict(result),
        checks=connection_table(result),
    )
