"""tsuriai braces"""

from pathlib import Path
from typing import Annotated

from typer import Exit

from ..base.errors import at
from . import options as o
from .printing import Printer, Reporter


def braces(
    model: o.Model,
    output: Printer,
    reporter: Reporter,
    count: Annotated[str, o.option("Braces in a storey; 0 leaves it as it is.", "LIST")],
    angle: Annotated[str, o.option("Their angle to the horizontal, in degrees.", "LIST")],
    yield_strength: Annotated[str, o.option("Of the core, in MPa.", "LIST")],
    core_share: Annotated[str, o.option("The core's length over the brace's: 0.25.", "LIST")],
    area: Annotated[
        str | None, o.option("Of one core, as 4400mm2; by default from the damper.", "LIST")
    ] = None,
    stiffness_factor: Annotated[
        str | None, o.option("A brace's stiffness over EA/L; by default from the damper.", "LIST")
    ] = None,
    drift: Annotated[
        str | None, o.option("Check the cores here: 1/200; by default the energy method's.", "LIST")
    ] = None,
    strain_limit: Annotated[str, o.option("Of the core; 0.01 by default.", "STRAIN")] = "0.01",
    limit_eta: Annotated[
        str | None, o.option("A whole brace's limit_eta, to put in --out.", "LIST")
    ] = None,
    out: Annotated[Path | None, o.option("Write the model with these braces.", "F.toml")] = None,
    strict: o.Strict = False,
) -> None:
    """Turn dampers into braces or back, and check the cores' strain.

    A LIST is one value for all storeys, or one for each from the lowest.
    """
    from ..design.braces import braces_text, size_braces
    from ..files.writing import write_text
    from ..output.tables.retrofit import braces_page
    from ..structure.model_file import read_model

    reporter.check(output, out)
    building = read_model(model)
    with at(model):
        result = size_braces(
            building,
            count=count.split(","),
            angle=angle.split(","),
            yield_strength=yield_strength.split(","),
            core_share=core_share.split(","),
            area=area.split(",") if area else None,
            stiffness_factor=stiffness_factor.split(",") if stiffness_factor else None,
            drift=drift.split(",") if drift else None,
            strain_limit=o.value_of("strain-limit", strain_limit),
            limit_eta=limit_eta.split(",") if limit_eta else None,
        )
    if out:
        write_text(out, braces_text(result), output.force)
    reporter.write(result, output.force)
    output.emit(result, lambda: braces_page(result), [result])
    if strict and not result.ok:
        raise Exit(1)
