"""Fit springs to a pushover or to a cyclic test."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument

from ..base.errors import at, number
from ..files.writing import write_text
from . import options as o
from .printing import Plotter

Table = Annotated[Path, Argument(metavar="TABLE", help="CSV or xlsx, with units in its headings.")]
LimitDrift = Annotated[str | None, o.option('The limit drift: 1/50 or "70 mm".', "LIST")]


def pushover(
    table: Table,
    output: Plotter,
    mass: Annotated[
        str, o.option("Floor masses in t: one, or one a storey from the lowest.", "LIST")
    ],
    height: Annotated[str, o.option("Storey heights in m, likewise.", "LIST")],
    limit_drift: LimitDrift = None,
    beam_limit: Annotated[str | None, o.option("The beam ends' limit ductility.", "LIST")] = None,
    column_limit: Annotated[
        str | None, o.option("The column bases' limit ductility.", "LIST")
    ] = None,
    rule: Annotated[str | None, o.option("Fit a trilinear frame with this rule.", "RULE")] = None,
    settings: Annotated[
        Path | None, o.option("Take all but the storeys from here.", "F.toml")
    ] = None,
    out: Annotated[Path | None, o.option("Write the model file.", "F.toml")] = None,
) -> None:
    """Make a model from storey shear against drift."""
    from ..design.pushover import fit_storey, read_pushover
    from ..files.text import read_toml
    from ..output.tables.design import pushover_page
    from ..structure.building import Building, Storey
    from ..structure.model_file import model_text
    from ..structure.modes import warn_if_implausible

    output.check(out)
    curves = read_pushover(table)
    masses, heights, beams, columns = (
        o.for_each_storey(name, o.values_of(name, text, kind) or [None], len(curves))
        for name, text, kind in (
            ("mass", mass, "mass"),
            ("height", height, "length"),
            ("beam-limit", beam_limit, None),
            ("column-limit", column_limit, None),
        )
    )
    limits = o.drifts_of("limit-drift", limit_drift, heights) if limit_drift else None
    fits, storeys = [], []
    for i, curve in enumerate(curves):
        with at(table, f"storey {i + 1}"):
            members = {"beam": beams[i], "column": columns[i]}
            fit = fit_storey(curve, members, limits[i] if limits else None, rule)
            storeys.append(
                Storey(mass=masses[i], height=heights[i], frame=fit.frame, damper=fit.damper)
            )
            fits.append(fit)
    with at(settings):
        given: dict[str, Any] = {"name": table.stem} | (read_toml(settings) if settings else {})
        given.pop("storey", None)
        given["storeys"] = storeys
        building = Building(**given)
    warn_if_implausible(building, str(table))
    if out:
        write_text(out, model_text(building), output.force)
    if output.plot:
        from ..output.drawing.design import pushover_figure

        output.draw(pushover_figure(fits))
    output.emit({"storeys": fits}, lambda: pushover_page(building, fits), fits)


def cyclic(
    table: Table,
    output: Plotter,
    height: Annotated[str, o.option("The specimen's height in m, for drift angles.", "M")],
    crack_force: Annotated[str | None, o.option("In kN; it gives a trilinear fit.", "KN")] = None,
    limit_drift: LimitDrift = None,
    out: Annotated[Path | None, o.option("Write the best spring.", "F.toml")] = None,
) -> None:
    """Find the skeleton and the rule of a measured force-drift history."""
    import tomli_w

    from ..design.cyclic_fit import fit_cyclic
    from ..files.paths import read_test
    from ..output.tables.design import cyclic_page

    output.check(out)
    span = number("--height", o.value_of("height", height, "length"), above=0)
    crack = crack_force and number(
        "--crack-force", o.value_of("crack-force", crack_force, "force"), above=0
    )
    limit = o.drifts_of("limit-drift", limit_drift, [span])[0] if limit_drift else None
    drift, force = read_test(table)
    with at(table):
        result = fit_cyclic(drift, force, span, crack or None, limit)
    if out:
        write_text(out, tomli_w.dumps(result.best.model_dump(exclude_defaults=True)), output.force)
    if output.plot:
        from ..output.drawing.design import cyclic_figure

        output.draw(cyclic_figure(result))
    output.emit(result, lambda: cyclic_page(result), [result])
