"""Fit springs to a pushover or to a cyclic test."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ..files.writing import write_text
from . import options as o
from .printing import Plotter, Reporter

Table = Annotated[Path, Argument(metavar="TABLE", help="CSV or xlsx, with units in its headings.")]
LimitDrift = Annotated[str | None, o.option('The limit drift: 1/50 or "70 mm".', "LIST")]
_BY_MOTION = "3.29, or 3.29/3.62/2.49 for a table of limit drifts by kind of motion."


def _items(name: str, text: str | None, kind: str | None = None) -> list[str] | list[float] | None:
    """Return the items of a,b,c as they are typed, or the values of FIRST:LAST:COUNT."""
    return text.split(",") if text and ":" not in text else o.values_of(name, text, kind)


def pushover(
    table: Table,
    output: Plotter,
    reporter: Reporter,
    mass: Annotated[str | None, o.option("Floor masses in t.", "LIST")] = None,
    weight: Annotated[str | None, o.option("Or floor weights in kN.", "LIST")] = None,
    height: Annotated[str | None, o.option("Storey heights in m.", "LIST")] = None,
    limit_drift: LimitDrift = None,
    beam_limit: Annotated[
        str | None, o.option(f"The beam ends' limit ductility: {_BY_MOTION}", "LIST")
    ] = None,
    column_limit: Annotated[str | None, o.option("The column bases', likewise.", "LIST")] = None,
    rule: Annotated[
        str | None, o.option("Fit a trilinear frame with this rule: takeda for concrete.", "RULE")
    ] = None,
    settings: Annotated[
        Path | None, o.option("Take all but the storeys from here.", "F.toml")
    ] = None,
    out: Annotated[Path | None, o.option("Write the model file.", "F.toml")] = None,
) -> None:
    """Make a model from storey shear against drift.

    A LIST is one value for all storeys, or one for each from the lowest. The masses, weights and
    heights may be columns of the table instead.
    """
    from ..design.pushover import fit_pushover
    from ..output.tables.fits import pushover_page
    from ..structure.model_text import model_text

    reporter.check(output, out)
    result = fit_pushover(
        table,
        mass=_items("mass", mass, "mass"),
        weight=_items("weight", weight, "force"),
        height=_items("height", height, "length"),
        limit_drift=_items("limit-drift", limit_drift, "length"),
        beam_limit=_items("beam-limit", beam_limit),
        column_limit=_items("column-limit", column_limit),
        rule=rule,
        settings=settings,
    )
    if out:
        write_text(out, model_text(result.building), output.force)
    if output.plot:
        from ..output.drawing.fits import pushover_figure

        output.draw(pushover_figure(result.storeys))
    reporter.write(result, output.force)
    output.emit(result, lambda: pushover_page(result), result.storeys)


def cyclic(
    table: Table,
    output: Plotter,
    reporter: Reporter,
    height: Annotated[str | None, o.option("The specimen's, in m; for drift angles.", "M")] = None,
    crack_force: Annotated[str | None, o.option("In kN; by default it is fitted.", "KN")] = None,
    limit_drift: LimitDrift = None,
    out: Annotated[Path | None, o.option("Write the best spring.", "F.toml")] = None,
) -> None:
    """Find the rule and the spring that follow a measured force-drift history."""
    import tomli_w

    from ..design.cyclic_fit import fit_cyclic
    from ..output.tables.fits import cyclic_page

    reporter.check(output, out)
    result = fit_cyclic(table, height=height, crack_force=crack_force, limit_drift=limit_drift)
    if out:
        write_text(out, tomli_w.dumps(result.best.model_dump(exclude_defaults=True)), output.force)
    if output.plot:
        from ..output.drawing.fits import cyclic_figure

        output.draw(cyclic_figure(result))
    reporter.write(result, output.force)
    output.emit(result, lambda: cyclic_page(result), [result])
