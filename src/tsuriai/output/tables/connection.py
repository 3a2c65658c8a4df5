"""The table of a connection's checks."""

from ...base.phrases import Phrase, joined, verbatim
from ...closed_form.connection import MPA, ConnectionChecks
from .table import Page, Table


def connection_table(result: ConnectionChecks) -> Table:
    """Return each check's demand, capacity and margin, with stresses in MPa."""
    checks = result.checks
    sizes = [MPA if check.unit == "kN/m²" else 1.0 for check in checks]
    table = Table(verbatim(result.name)).name("check", [Phrase(check.name) for check in checks])
    table.add("demand", [check.demand / size for check, size in zip(checks, sizes, strict=True)])
    table.add("capacity", [c.capacity / size for c, size in zip(checks, sizes, strict=True)])
    table.add("unit", [check.unit.replace("kN/m²", "MPa") for check in checks])
    table.add("capacity over demand", [check.margin for check in checks], ".3f")
    table.add("required", [check.required_margin for check in checks], ".2f")
    return table.verdicts([check.ok for check in checks])


def connection_verdict(result: ConnectionChecks) -> Phrase:
    """Say whether every check holds, or which do not."""
    if result.ok:
        return Phrase("Every check holds.")
    failing = joined([Phrase(check.name) for check in result.checks if not check.ok], ", ")
    return Phrase("A check does NOT hold: {checks}.", checks=failing)


def connection_page(result: ConnectionChecks) -> Page:
    """Return the checks, and what they leave out."""
    return [
        connection_table(result),
        connection_verdict(result),
        joined(
            [Phrase("Not covered:"), *(f"- {Phrase(item)}" for item in result.not_covered)], "\n"
        ),
    ]
